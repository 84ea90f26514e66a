name: swayne-l21
description: The member of the two-pole family with a double pole, and its quasilinear variant
citation: "D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument with Application to Initial-Value Problems"
approximate: exp
method: family
degrees: [1, 2]
fix: {p1: a}
set: {a: sqrt(2) - 1}
nodes: [1 - 1/sqrt(2), 2 - sqrt(2)]
