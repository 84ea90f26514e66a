name: sdirk-4
description: Singly diagonally implicit pair with five stages, which share one real factorisation
citation: "E. Hairer and G. Wanner (1996), Solving Ordinary Differential Equations II, section IV.6"
tableau:
  A:
    - [1/4]
    - [1/2, 1/4]
    - [17/50, -1/25, 1/4]
    - [371/1360, -137/2720, 15/544, 1/4]
    - [25/24, -49/48, 125/16, -85/12, 1/4]
  b: [25/24, -49/48, 125/16, -85/12, 1/4]
  bEmbedded: [59/48, -17/96, 225/32, -85/12, 0]
claims: {order: 4, embeddedOrder: 3, lStable: true}
