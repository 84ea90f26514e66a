name: gauss-4
description: Gauss collocation with four stages
citation: "J. C. Butcher (1964), Implicit Runge–Kutta processes, Math. Comp. 18"
interpolate: [0]
collocate: [c1, c2, c3, c4]
evaluate: [c1, c2, c3, c4, 1]
optimize:
  at: [1]
  where: [0 < c1 < c2 < c3 < c4 < 1]
