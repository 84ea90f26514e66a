name: gauss-3
description: Gauss collocation with three stages
citation: "J. C. Butcher (1964), Math. Comp. 18, 50–64; as cited in D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument, section 2.1"
interpolate: [0]
collocate: [c1, c2, c3]
evaluate: [c1, c2, c3, 1]
optimize:
  at: [1]
  where: [0 < c1 < c2 < c3 < 1]
