name: two-tones
description: Two damped tones, made with frequencies 3 and 7, recovered from 40 noisy samples
citation: "L. Perotti and M. Wojtylak (2018), Matrix methods for Padé approximation: numerical calculation of poles, zeros and residues"
approximate: signal
spacing: 0.025
samples: [1.216, 0.651, 0.141, -0.018, -0.013, -0.184, -0.607, -0.969, -0.880, -0.324, 0.299, 0.563, 0.425, 0.202, 0.212, 0.404, 0.453, 0.145, -0.358, -0.659, -0.537, -0.157, 0.108, 0.068, -0.095, -0.083, 0.187, 0.467, 0.461, 0.130, -0.232, -0.335, -0.151, 0.055, 0.024, -0.176, -0.297, -0.144, 0.179, 0.372]
