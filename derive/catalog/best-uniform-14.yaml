name: best-uniform-14
description: The least error on z ≤ 0 at degree 14
citation: "E. Gallopoulos and Y. Saad (1989), On the parallel solution of parabolic equations"
approximate: exp
method: best-uniform
degrees: [14, 14]
