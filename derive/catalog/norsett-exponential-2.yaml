name: norsett-exponential-2
description: Exponential two-step scheme with Lagrange weights
citation: "S. P. Nørsett (1969); as in R. K. Jain (1972), Some A-stable methods for stiff ordinary differential equations"
method: exponential
steps: 2
interpolation: lagrange
