name: adams-bashforth-1
description: Explicit Adams method with one step
citation: "Classical, after Adams and Bashforth"
interpolate: [0]
collocate: [0]
evaluate: [1]
