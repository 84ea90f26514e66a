name: adams-moulton-2
description: Implicit Adams method with two steps
citation: "Classical, after Adams and Moulton"
interpolate: [1]
collocate: [0, 1, 2]
evaluate: [2]
