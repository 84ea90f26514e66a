name: near-to-far-64
description: The l = 64 kernel from radius 15 to radius 240, compressed for doubles
citation: "Owusu (2024), Improved rational approximation of near-to-far propagation kernels for the wave equation"
approximate: near-to-far-kernel
l: 64
radii: [15, 240]
tolerance: 1e-9
