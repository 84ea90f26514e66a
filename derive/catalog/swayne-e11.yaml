name: swayne-e11
description: The trapezoidal rule, extrapolated from one step and two half steps
citation: "D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument with Application to Initial-Value Problems"
approximate: exp
method: pade
degrees: [1, 1]
combine: extrapolated
nodes: [0, 1/2, 1]
