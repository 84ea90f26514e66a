name: adams-bashforth-3
description: Explicit Adams method with three steps
citation: "Classical, after Adams and Bashforth"
interpolate: [2]
collocate: [0, 1, 2]
evaluate: [3]
