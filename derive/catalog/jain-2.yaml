name: jain-2
description: Exponential two-step scheme with Hermite weights
citation: "R. K. Jain (1972), Some A-stable methods for stiff ordinary differential equations"
method: exponential
steps: 2
