name: baleanu-trigonometric
description: The trigonometric twin of baleanu-2024
citation: "After D. Baleanu, S. Qureshi, A. Soomro, M. A. Rufai (2024), Optimizing A-stable hyperbolic fitting for time efficiency"
basis: [1, t, sin(omega*t), cos(omega*t)]
interpolate: [0]
collocate: [0, r, 1]
evaluate: [r, 1]
optimize:
  at: [1]
  where: [0 < r < 1]
