name: log-series
description: Padé approximant of log(1 + z) from its series
citation: "L. Perotti and M. Wojtylak (2018), Matrix methods for Padé approximation: numerical calculation of poles, zeros and residues"
approximate: series
coefficients: [0, 1, -1/2, 1/3, -1/4, 1/5, -1/6, 1/7, -1/8]
degrees: [4, 4]
