name: enright-4
description: Second-derivative method with four steps
citation: "W. H. Enright (1974), SIAM J. Numer. Anal. 11, 321–331; as cited in Mehdizadeh and Molayi, A new class of L-stable hybrid one-step methods"
interpolate: [3]
collocate: [0, 1, 2, 3, 4]
collocate2: [4]
evaluate: [4]
