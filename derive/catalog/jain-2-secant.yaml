name: jain-2-secant
description: The same as jain-2, with a secant for P
citation: "R. K. Jain (1972), Some A-stable methods for stiff ordinary differential equations"
method: exponential
steps: 2
P: secant
