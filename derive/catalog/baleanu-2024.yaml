name: baleanu-2024
description: One-step block with one optimal off-step point, fitted to hyperbolic functions
citation: "D. Baleanu, S. Qureshi, A. Soomro, M. A. Rufai (2024), Optimizing A-stable hyperbolic fitting for time efficiency"
basis: [1, t, sinh(omega*t), cosh(omega*t)]
interpolate: [0]
collocate: [0, r, 1]
evaluate: [r, 1]
optimize:
  at: [1]
  where: [0 < r < 1]
