name: adams-bashforth-1
description: Explicit Adams method with one step
citation: "F. Bashforth and J. C. Adams (1883), An attempt to test the theories of capillary action"
interpolate: [0]
collocate: [0]
evaluate: [1]
