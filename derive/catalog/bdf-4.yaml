name: bdf-4
description: Backward differentiation formula with four steps
citation: "C. F. Curtiss and J. O. Hirschfelder (1952), Integration of stiff equations, Proc. Natl. Acad. Sci. 38"
interpolate: [0, 1, 2, 3]
collocate: [4]
evaluate: [4]
