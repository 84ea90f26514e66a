name: sdirk-4
description: Singly diagonally implicit pair with five stages, which share one real factorisation
citation: "The table ARKODE_SDIRK_5_3_4 of SUNDIALS 6.4"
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
