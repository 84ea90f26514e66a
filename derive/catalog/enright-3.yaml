name: enright-3
description: Second-derivative method with three steps
citation: "W. H. Enright (1974), SIAM J. Numer. Anal. 11, 321–331; as cited in Mehdizadeh and Molayi, A new class of L-stable hybrid one-step methods"
interpolate: [2]
collocate: [0, 1, 2, 3]
collocate2: [3]
evaluate: [3]
