name: pade-1-2
description: Padé (1, 2) approximant of exp, with Radau forcing nodes
citation: "D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument with Application to Initial-Value Problems"
approximate: exp
method: pade
degrees: [1, 2]
nodes: [1/3, 1]
