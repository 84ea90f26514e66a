name: lobatto-iiia-5
description: Lobatto IIIA collocation with five stages
citation: "B. L. Ehle (1969), Waterloo report CSRR 2010; as cited in D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument, section 2.1"
interpolate: [0]
collocate: [0, c1, c2, c3, 1]
evaluate: [c1, c2, c3, 1]
optimize:
  at: [1]
  where: [0 < c1 < c2 < c3 < 1]
