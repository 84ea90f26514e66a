name: bdf-2
description: Backward differentiation formula with two steps
citation: "C. W. Gear (1967), Illinois report 221; as cited in D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument, section 2.1"
interpolate: [0, 1]
collocate: [2]
evaluate: [2]
