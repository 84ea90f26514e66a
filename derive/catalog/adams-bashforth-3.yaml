name: adams-bashforth-3
description: Explicit Adams method with three steps
citation: "F. Bashforth and J. C. Adams (1883), An attempt to test the theories of capillary action"
interpolate: [2]
collocate: [0, 1, 2]
evaluate: [3]
