name: bdf-5
description: Backward differentiation formula with five steps
citation: "C. F. Curtiss and J. O. Hirschfelder (1952), Integration of stiff equations, Proc. Natl. Acad. Sci. 38"
interpolate: [0, 1, 2, 3, 4]
collocate: [5]
evaluate: [5]
