name: runge-kutta-4
description: The classical explicit method with four stages
citation: "W. Kutta (1901), Beitrag zur näherungsweisen Integration totaler Differentialgleichungen, Z. Math. Phys. 46"
tableau:
  A: [[], [1/2], [0, 1/2], [0, 0, 1]]
  b: [1/6, 1/3, 1/3, 1/6]
claims: {order: 4}
