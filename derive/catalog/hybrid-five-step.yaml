name: hybrid-five-step
description: Five-step hybrid block with one optimal node in each step
citation: "The family of H. Ramos (2017), An optimized two-step hybrid block method for solving first-order initial-value problems in ODEs"
interpolate: [0]
collocate: [0, r1, 1, r2, 2, r3, 3, r4, 4, r5, 5]
evaluate: [r1, 1, r2, 2, r3, 3, r4, 4, r5, 5]
optimize:
  at: [1, 2, 3, 4, 5]
  where: [0 < r1 < 1, 1 < r2 < 2, 2 < r3 < 3, 3 < r4 < 4, 4 < r5 < 5]
