name: adams-moulton-4
description: Implicit Adams method with four steps
citation: "Classical, after Adams and Moulton"
interpolate: [3]
collocate: [0, 1, 2, 3, 4]
evaluate: [4]
