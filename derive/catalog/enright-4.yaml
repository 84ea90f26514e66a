name: enright-4
description: Second-derivative method with four steps
citation: "W. H. Enright (1974), Second derivative multistep methods for stiff ordinary differential equations, SIAM J. Numer. Anal. 11"
interpolate: [3]
collocate: [0, 1, 2, 3, 4]
collocate2: [4]
evaluate: [4]
