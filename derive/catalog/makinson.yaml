name: makinson
description: Makinson's third-order approximant with a double pole
citation: "J. L. Blue and H. K. Gummel (1969), Rational Approximations to Matrix Exponential for Systems of Stiff Differential Equations"
approximate: exp
method: repeated-pole
degrees: [2, 2]
rule: norsett
index: 2
claims:
  order: 3
  aStable: true
  stabilityFunction: (1 - z/sqrt(3) - (1 + sqrt(3))*z^2/6)/(1 - (1 + 1/sqrt(3))*z/2)^2
