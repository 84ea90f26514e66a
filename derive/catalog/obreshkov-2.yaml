name: obreshkov-2
description: One-step method with two derivatives at each end
citation: "D. A. Swayne (1975), Computation of Rational Functions with Matrix Argument, formula 2.1.2"
interpolate: [0]
collocate: [0, 1]
collocate2: [0, 1]
evaluate: [1]
