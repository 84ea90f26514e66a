name: radau-iia-3
description: Radau IIA collocation with three stages
citation: "B. L. Ehle (1969), On Padé approximations to the exponential function and A-stable methods for the numerical solution of initial value problems, University of Waterloo"
interpolate: [0]
collocate: [c1, c2, 1]
evaluate: [c1, c2, 1]
optimize:
  at: [1]
  where: [0 < c1 < c2 < 1]
