name: mehdizadeh-optimized
description: Hybrid one-step pair with the optimal off-step point
citation: "Mehdizadeh and Molayi, A new class of L-stable hybrid one-step methods"
formulas:
  - y(theta) from y(0), y(1), f(1)
  - y(1) from y(0), f(0), f(theta), f(1)
optimize:
  at: [1]
  where: [0 < theta < 1]
