name: lobatto-iiia-3
description: Lobatto IIIA collocation with three stages
citation: "B. L. Ehle (1969), On Padé approximations to the exponential function and A-stable methods for the numerical solution of initial value problems, University of Waterloo"
interpolate: [0]
collocate: [0, c1, 1]
evaluate: [c1, 1]
optimize:
  at: [1]
  where: [0 < c1 < 1]
