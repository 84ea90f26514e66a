name: adams-moulton-3
description: Implicit Adams method with three steps
citation: "Classical, after Adams and Moulton"
interpolate: [2]
collocate: [0, 1, 2, 3]
evaluate: [3]
