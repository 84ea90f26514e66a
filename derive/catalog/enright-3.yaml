name: enright-3
description: Second-derivative method with three steps
citation: "W. H. Enright (1974), Second derivative multistep methods for stiff ordinary differential equations, SIAM J. Numer. Anal. 11"
interpolate: [2]
collocate: [0, 1, 2, 3]
collocate2: [3]
evaluate: [3]
