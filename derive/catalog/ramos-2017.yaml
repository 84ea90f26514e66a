name: ramos-2017
description: Two-step hybrid block with two optimal off-step points
citation: "H. Ramos (2017), An optimized two-step hybrid block method for solving first-order initial-value problems in ODEs"
interpolate: [0]
collocate: [0, r, 1, s, 2]
evaluate: [r, 1, s, 2]
optimize:
  at: [1, 2]
  where: [0 < r < 1, 1 < s < 2]
