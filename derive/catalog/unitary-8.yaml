name: unitary-8
description: The unitary approximant of degree 8 with the least error on i[−15, 15]
citation: "T. Jawecki (2025), Computing the unitary best approximant to the exponential function"
approximate: exp
method: unitary
degrees: [8, 8]
omega: 15
