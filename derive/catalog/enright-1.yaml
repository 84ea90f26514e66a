name: enright-1
description: Second-derivative method with one step
citation: "W. H. Enright (1974), SIAM J. Numer. Anal. 11, 321–331; as cited in Mehdizadeh and Molayi, A new class of L-stable hybrid one-step methods"
interpolate: [0]
collocate: [0, 1]
collocate2: [1]
evaluate: [1]
