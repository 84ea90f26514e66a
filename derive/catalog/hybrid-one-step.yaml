name: hybrid-one-step
description: One-step hybrid block with one optimal node in each step
citation: "The family of H. Ramos (2017), An optimized two-step hybrid block method for solving first-order initial-value problems in ODEs"
interpolate: [0]
collocate: [0, r1, 1]
evaluate: [r1, 1]
optimize:
  at: [1]
  where: [0 < r1 < 1]
