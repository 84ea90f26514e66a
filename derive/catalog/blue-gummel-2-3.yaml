name: blue-gummel-2-3
description: Type (2, 3) of order 4, tuned for the least error on z ≤ 0
citation: "J. L. Blue and H. K. Gummel (1969), Rational Approximations to Matrix Exponential for Systems of Stiff Differential Equations"
approximate: exp
method: family
degrees: [2, 3]
fix: {q3: -gamma}
tune: minimax
