name: adams-bashforth-4
description: Explicit Adams method with four steps
citation: "Classical, after Adams and Bashforth"
interpolate: [3]
collocate: [0, 1, 2, 3]
evaluate: [4]
