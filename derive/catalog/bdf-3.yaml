name: bdf-3
description: Backward differentiation formula with three steps
citation: "C. F. Curtiss and J. O. Hirschfelder (1952), Integration of stiff equations, Proc. Natl. Acad. Sci. 38"
interpolate: [0, 1, 2]
collocate: [3]
evaluate: [3]
