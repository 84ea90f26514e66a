name: bdf-5
description: Backward differentiation formula with five steps
citation: "C. W. Gear (1967), Illinois report 221; as cited in D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument, section 2.1"
interpolate: [0, 1, 2, 3, 4]
collocate: [5]
evaluate: [5]
