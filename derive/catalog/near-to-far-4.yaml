name: near-to-far-4
description: Exact kernel that carries the l = 4 wave from radius 2 to radius 5
citation: "Owusu (2024), Improved rational approximation of near-to-far propagation kernels for the wave equation"
approximate: near-to-far-kernel
l: 4
radii: [2, 5]
