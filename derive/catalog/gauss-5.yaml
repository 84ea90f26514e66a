name: gauss-5
description: Gauss collocation with five stages
citation: "J. C. Butcher (1964), Implicit Runge–Kutta processes, Math. Comp. 18"
interpolate: [0]
collocate: [c1, c2, c3, c4, c5]
evaluate: [c1, c2, c3, c4, c5, 1]
optimize:
  at: [1]
  where: [0 < c1 < c2 < c3 < c4 < c5 < 1]
