name: hermite-taylor-2
description: Periodic advection in one dimension, with two derivatives at each node
citation: "J. Goodrich, T. Hagstrom, J. Lorenz (2006); as in E. T. Dye (2014), Performance Analysis and Optimization of Hermite Methods on NVIDIA GPUs Using CUDA"
method: hermite-taylor
m: 2
