name: radau-iia-1
description: Radau IIA collocation with one stage
citation: "B. L. Ehle (1969), On Padé approximations to the exponential function and A-stable methods for the numerical solution of initial value problems, University of Waterloo"
interpolate: [0]
collocate: [1]
evaluate: [1]
