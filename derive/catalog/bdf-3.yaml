name: bdf-3
description: Backward differentiation formula with three steps
citation: "C. W. Gear (1967), Illinois report 221; as cited in D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument, section 2.1"
interpolate: [0, 1, 2]
collocate: [3]
evaluate: [3]
