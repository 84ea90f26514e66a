name: shokri-two-thirds
description: Generalised hybrid formula at 2/3, closed with a Hermite predictor
citation: "Shokri and Shokri (2013), Implicit one-step L-stable generalized hybrid methods"
formulas:
  - y(2/3) from y(0), y(1), f(0), f(1)
  - y(1) from y(0), y(2/3), f(0), f(2/3), f(1)
