name: hermite-taylor-2d-truncated
description: Periodic advection in two dimensions, in the truncated form
citation: "J. Goodrich, T. Hagstrom, J. Lorenz (2006); as in E. T. Dye (2014), Performance Analysis and Optimization of Hermite Methods on NVIDIA GPUs Using CUDA"
method: hermite-taylor
m: 2
dimensions: 2
form: truncated
