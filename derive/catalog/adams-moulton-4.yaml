name: adams-moulton-4
description: Implicit Adams method with four steps
citation: "F. R. Moulton (1926), New methods in exterior ballistics"
interpolate: [3]
collocate: [0, 1, 2, 3, 4]
evaluate: [4]
