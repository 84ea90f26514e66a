name: radau-iia-6
description: Radau IIA collocation with six stages
citation: "B. L. Ehle (1969), Waterloo report CSRR 2010; as cited in D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument, section 2.1"
interpolate: [0]
collocate: [c1, c2, c3, c4, c5, 1]
evaluate: [c1, c2, c3, c4, c5, 1]
optimize:
  at: [1]
  where: [0 < c1 < c2 < c3 < c4 < c5 < 1]
