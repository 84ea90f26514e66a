name: swayne-a11
description: The trapezoidal rule, averaged over one step and two half steps
citation: "D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument with Application to Initial-Value Problems"
approximate: exp
method: pade
degrees: [1, 1]
combine: averaged
nodes: [0, 1/2, 1]
