name: adams-moulton-3
description: Implicit Adams method with three steps
citation: "F. R. Moulton (1926), New methods in exterior ballistics"
interpolate: [2]
collocate: [0, 1, 2, 3]
evaluate: [3]
