name: enright-2
description: Second-derivative method with two steps
citation: "W. H. Enright (1974), SIAM J. Numer. Anal. 11, 321–331; as cited in Mehdizadeh and Molayi, A new class of L-stable hybrid one-step methods"
interpolate: [1]
collocate: [0, 1, 2]
collocate2: [2]
evaluate: [2]
