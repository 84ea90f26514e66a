name: adams-bashforth-2
description: Explicit Adams method with two steps
citation: "F. Bashforth and J. C. Adams (1883), An attempt to test the theories of capillary action"
interpolate: [1]
collocate: [0, 1]
evaluate: [2]
