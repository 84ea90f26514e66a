name: gauss-1
description: Gauss collocation with one stage
citation: "J. C. Butcher (1964), Implicit Runge–Kutta processes, Math. Comp. 18"
interpolate: [0]
collocate: [c1]
evaluate: [c1, 1]
optimize:
  at: [1]
  where: [0 < c1 < 1]
