name: gauss-1
description: Gauss collocation with one stage
citation: "J. C. Butcher (1964), Math. Comp. 18, 50–64; as cited in D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument, section 2.1"
interpolate: [0]
collocate: [c1]
evaluate: [c1, 1]
optimize:
  at: [1]
  where: [0 < c1 < 1]
