name: enright-2
description: Second-derivative method with two steps
citation: "W. H. Enright (1974), Second derivative multistep methods for stiff ordinary differential equations, SIAM J. Numer. Anal. 11"
interpolate: [1]
collocate: [0, 1, 2]
collocate2: [2]
evaluate: [2]
