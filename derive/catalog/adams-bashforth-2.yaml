name: adams-bashforth-2
description: Explicit Adams method with two steps
citation: "Classical, after Adams and Bashforth"
interpolate: [1]
collocate: [0, 1]
evaluate: [2]
