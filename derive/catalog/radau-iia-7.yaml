name: radau-iia-7
description: Radau IIA collocation with seven stages
citation: "B. L. Ehle (1969), On Padé approximations to the exponential function and A-stable methods for the numerical solution of initial value problems, University of Waterloo"
interpolate: [0]
collocate: [c1, c2, c3, c4, c5, c6, 1]
evaluate: [c1, c2, c3, c4, c5, c6, 1]
optimize:
  at: [1]
  where: [0 < c1 < c2 < c3 < c4 < c5 < c6 < 1]
