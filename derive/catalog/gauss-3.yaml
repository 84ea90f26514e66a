name: gauss-3
description: Gauss collocation with three stages
citation: "J. C. Butcher (1964), Implicit Runge–Kutta processes, Math. Comp. 18"
interpolate: [0]
collocate: [c1, c2, c3]
evaluate: [c1, c2, c3, 1]
optimize:
  at: [1]
  where: [0 < c1 < c2 < c3 < 1]
