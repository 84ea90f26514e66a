name: hermite-taylor-wave
description: The wave equation as a periodic system of two components
citation: "J. Goodrich, T. Hagstrom, J. Lorenz (2006); as in E. T. Dye (2014), Performance Analysis and Optimization of Hermite Methods on NVIDIA GPUs Using CUDA"
method: hermite-taylor
m: 2
matrix: [[0, 1], [1, 0]]
