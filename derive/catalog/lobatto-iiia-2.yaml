name: lobatto-iiia-2
description: Lobatto IIIA collocation with two stages
citation: "B. L. Ehle (1969), Waterloo report CSRR 2010; as cited in D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument, section 2.1"
interpolate: [0]
collocate: [0, 1]
evaluate: [1]
