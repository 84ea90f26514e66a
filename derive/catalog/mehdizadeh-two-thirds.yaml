name: mehdizadeh-two-thirds
description: Hybrid one-step pair with its off-step point at 2/3
citation: "Mehdizadeh and Molayi, A new class of L-stable hybrid one-step methods"
formulas:
  - y(theta) from y(0), y(1), f(1)
  - y(1) from y(0), f(0), f(theta), f(1)
set:
  theta: 2/3
