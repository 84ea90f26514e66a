name: pade-8-8
description: Padé (8, 8) approximant of exp, stepped in product form
citation: "E. Gallopoulos and Y. Saad (1989), On the parallel solution of parabolic equations"
approximate: exp
method: pade
degrees: [8, 8]
