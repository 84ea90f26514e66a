name: radau-iia-4
description: Radau IIA collocation with four stages
citation: "B. L. Ehle (1969), On Padé approximations to the exponential function and A-stable methods for the numerical solution of initial value problems, University of Waterloo"
interpolate: [0]
collocate: [c1, c2, c3, 1]
evaluate: [c1, c2, c3, 1]
optimize:
  at: [1]
  where: [0 < c1 < c2 < c3 < 1]
