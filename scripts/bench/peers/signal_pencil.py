"""The Hankel pencil and the full Vandermonde fit in SciPy. Reads [[re, im], ...]; prints seconds and the backward error."""
import json
import sys
import time

import numpy as np
from scipy import linalg

s = np.array(json.load(sys.stdin)) @ [1, 1j]
n = len(s) // 2


def backward_error():
    hankel = linalg.hankel(s[:n], s[n - 1 :])
    poles = linalg.eigvals(hankel[:, 1:], hankel[:, :-1])
    columns = poles ** (np.arange(2 * n)[:, None] - (2 * n - 1) * (abs(poles) > 1))
    weights = linalg.lstsq(columns, s)[0]
    return linalg.norm(columns @ weights - s) / linalg.norm(s)


times = []
for _ in range(3):
    start = time.perf_counter()
    error = backward_error()
    times.append(time.perf_counter() - start)
print(json.dumps([min(times), error]))
