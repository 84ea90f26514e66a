"""SciPy's least squares on a 16-bit WAV file, from the modes on standard input. It has no search to do."""

import json
import sys
import time

import numpy as np
import scipy.io.wavfile
import scipy.optimize

rate, sound = scipy.io.wavfile.read(sys.argv[1])
samples = sound / 32768
t = (np.arange(len(samples)) / rate)[:, None]
modes = json.load(sys.stdin)
start = np.array([mode[key] for key in ("frequency", "damping", "amplitude", "phase") for mode in modes])


def waves(parameters):
    frequency, damping, amplitude, phase = parameters.reshape(4, -1)
    return amplitude, np.exp((2j * np.pi * frequency - damping) * t + 1j * phase)


def residual(parameters):
    amplitude, wave = waves(parameters)
    return wave.real @ amplitude - samples


def jacobian(parameters):
    amplitude, wave = waves(parameters)
    term = amplitude * wave
    return np.hstack([-2 * np.pi * t * term.imag, -t * term.real, wave.real, -term.imag])


began = time.perf_counter()
fit = scipy.optimize.least_squares(residual, start, jacobian, method="lm", x_scale="jac", xtol=1e-14)
print(json.dumps({"seconds": time.perf_counter() - began, "frequencies": list(fit.x[: len(modes)])}))
