name: blue-gummel-1-2
description: Type (1, 2) of order 2, tuned for the least error on z ≤ 0
citation: "J. L. Blue and H. K. Gummel (1969), Rational Approximations to Matrix Exponential for Systems of Stiff Differential Equations"
approximate: exp
method: family
degrees: [1, 2]
fix: {q2: beta}
tune: minimax
