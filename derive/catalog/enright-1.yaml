name: enright-1
description: Second-derivative method with one step
citation: "W. H. Enright (1974), Second derivative multistep methods for stiff ordinary differential equations, SIAM J. Numer. Anal. 11"
interpolate: [0]
collocate: [0, 1]
collocate2: [1]
evaluate: [1]
