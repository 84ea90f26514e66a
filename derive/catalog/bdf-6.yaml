name: bdf-6
description: Backward differentiation formula with six steps
citation: "C. F. Curtiss and J. O. Hirschfelder (1952), Integration of stiff equations, Proc. Natl. Acad. Sci. 38"
interpolate: [0, 1, 2, 3, 4, 5]
collocate: [6]
evaluate: [6]
