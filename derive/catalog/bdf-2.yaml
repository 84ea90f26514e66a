name: bdf-2
description: Backward differentiation formula with two steps
citation: "C. F. Curtiss and J. O. Hirschfelder (1952), Integration of stiff equations, Proc. Natl. Acad. Sci. 38"
interpolate: [0, 1]
collocate: [2]
evaluate: [2]
