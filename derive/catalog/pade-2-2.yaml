name: pade-2-2
description: Padé (2, 2) approximant of exp, with Simpson's forcing nodes
citation: "D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument with Application to Initial-Value Problems"
approximate: exp
method: pade
degrees: [2, 2]
nodes: [0, 1/2, 1]
