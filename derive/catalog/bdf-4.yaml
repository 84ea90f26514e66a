name: bdf-4
description: Backward differentiation formula with four steps
citation: "C. W. Gear (1967), Illinois report 221; as cited in D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument, section 2.1"
interpolate: [0, 1, 2, 3]
collocate: [4]
evaluate: [4]
