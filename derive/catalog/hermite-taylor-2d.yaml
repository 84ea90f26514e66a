name: hermite-taylor-2d
description: Periodic advection in two dimensions, in the full form
citation: "J. Goodrich, T. Hagstrom, J. Lorenz (2006); as in E. T. Dye (2014), Performance Analysis and Optimization of Hermite Methods on NVIDIA GPUs Using CUDA"
method: hermite-taylor
m: 3
dimensions: 2
