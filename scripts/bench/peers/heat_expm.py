"""exp(t A) y0 for the heat equation, by SciPy. Reads {size, time, y0} as JSON, and prints {seconds, y}."""

import json
import sys
from time import perf_counter

import numpy as np
from scipy.sparse import diags
from scipy.sparse.linalg import expm_multiply

problem = json.load(sys.stdin)
size = problem["size"]
matrix = (size + 1) ** 2 * problem["time"] * diags([1.0, -2.0, 1.0], [-1, 0, 1], shape=(size, size), format="csr")
start = np.array(problem["y0"], dtype=float)
times = []
for _ in range(3):
    before = perf_counter()
    y = expm_multiply(matrix, start)
    times.append(perf_counter() - before)
json.dump({"seconds": min(times), "y": y.tolist()}, sys.stdout)
