name: adams-moulton-2
description: Implicit Adams method with two steps
citation: "F. R. Moulton (1926), New methods in exterior ballistics"
interpolate: [1]
collocate: [0, 1, 2]
evaluate: [2]
