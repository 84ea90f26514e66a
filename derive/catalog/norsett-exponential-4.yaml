name: norsett-exponential-4
description: Exponential four-step scheme with Lagrange weights
citation: "S. P. Nørsett (1969); as in R. K. Jain (1972), Some A-stable methods for stiff ordinary differential equations"
method: exponential
steps: 4
interpolation: lagrange
