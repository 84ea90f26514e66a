"""Usage: scipy_radau.py PROBLEM RTOL ATOL T1 Y0...

Prints the best warm time in seconds and the state at T1, or exits with 1 if the solver fails.
It uses solve_ivp's Radau with a finite-difference Jacobian.
"""

import math
import sys
import time

from scipy.integrate import solve_ivp


def robertson(y1, y2, y3):
    first, third = -0.04 * y1 + 1e4 * y2 * y3, 3e7 * y2 * y2
    return first, -first - third, third


def van_der_pol(y1, y2):
    return y2, ((1 - y1 * y1) * y2 - y1) / 1e-6


def oregonator(y1, y2, y3):
    return 77.27 * (y2 + y1 * (1 - 8.375e-6 * y1 - y2)), (y3 - (1 + y1) * y2) / 77.27, 0.161 * (y1 - y3)


def hires(y1, y2, y3, y4, y5, y6, y7, y8):
    seventh = 280 * y6 * y8 - 1.81 * y7
    return (
        -1.71 * y1 + 0.43 * y2 + 8.32 * y3 + 0.0007,
        1.71 * y1 - 8.75 * y2,
        -10.03 * y3 + 0.43 * y4 + 0.035 * y5,
        8.32 * y2 + 1.71 * y3 - 1.12 * y4,
        -1.745 * y5 + 0.43 * y6 + 0.43 * y7,
        -280 * y6 * y8 + 0.69 * y4 + 1.71 * y5 - 0.43 * y6 + 0.69 * y7,
        seventh,
        -seventh,
    )


def akzo_nobel(y1, y2, y3, y4, y5, y6):
    root = math.sqrt(y2) if y2 >= 0 else math.nan
    r1, r2, r3 = 18.7 * y1**4 * root, 0.58 * y3 * y4, 0.58 / 34.4 * y1 * y5
    r4, r5 = 0.09 * y1 * y4 * y4, 0.42 * y6 * y6 * root
    inflow = 3.3 * (0.9 / 737 - y2)
    return -2 * r1 + r2 - r3 - r4, -r1 / 2 - r4 - r5 / 2 + inflow, r1 - r2 + r3, -r2 + r3 - 2 * r4, r2 - r3 + r5, -r5


equations = [robertson, robertson, van_der_pol, oregonator, hires, akzo_nobel][int(sys.argv[1])]
rtol, atol, t1, *y0 = map(float, sys.argv[2:])
times = []
while len(times) < 2 or sum(times) < 0.1:
    before = time.perf_counter()
    # Python's own floats are faster than NumPy's scalars.
    solution = solve_ivp(lambda t, y: equations(*y.tolist()), (0, t1), y0, method="Radau", rtol=rtol, atol=atol)
    times.append(time.perf_counter() - before)
    if not solution.success:
        sys.exit(1)
print(min(times), *solution.y[:, -1].tolist())
