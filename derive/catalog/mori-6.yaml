name: mori-6
description: The sixth convergent of the continued fraction for exp
citation: "M. Mori (1973), Approximation of Exponential Function of a Matrix by Continued Fraction Expansion"
approximate: exp
method: continued-fraction
index: 6
