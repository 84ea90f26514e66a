name: adams-bashforth-4
description: Explicit Adams method with four steps
citation: "F. Bashforth and J. C. Adams (1883), An attempt to test the theories of capillary action"
interpolate: [3]
collocate: [0, 1, 2, 3]
evaluate: [4]
