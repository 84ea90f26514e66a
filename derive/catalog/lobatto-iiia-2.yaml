name: lobatto-iiia-2
description: Lobatto IIIA collocation with two stages
citation: "B. L. Ehle (1969), On Padé approximations to the exponential function and A-stable methods for the numerical solution of initial value problems, University of Waterloo"
interpolate: [0]
collocate: [0, 1]
evaluate: [1]
