name: ogunniran-three-step
description: Three-step hybrid block with one optimal node in each step
citation: "Ogunniran, Haruna, Adeniyi and Olayiwola, Optimized three-step hybrid block method for stiff problems"
interpolate: [0]
collocate: [0, r1, 1, r2, 2, r3, 3]
evaluate: [r1, 1, r2, 2, r3, 3]
optimize:
  at: [1, 2, 3]
  where: [0 < r1 < 1, 1 < r2 < 2, 2 < r3 < 3]
