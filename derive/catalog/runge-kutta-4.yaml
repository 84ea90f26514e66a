name: runge-kutta-4
description: The classical explicit method with four stages
citation: "Classical, after Runge and Kutta"
tableau:
  A: [[], [1/2], [0, 1/2], [0, 0, 1]]
  b: [1/6, 1/3, 1/3, 1/6]
claims: {order: 4}
