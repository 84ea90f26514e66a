name: norsett-2-4
description: Type (2, 4) with one repeated pole, at the second Nørsett point
citation: "S. R. Trickett (1984), Rational Approximations to the Exponential Function for the Numerical Solution of the Heat Conduction Problem"
approximate: exp
method: repeated-pole
degrees: [2, 4]
rule: norsett
index: 2
