"""Counting eigenvalues by inertia: the tones of an L-shaped drum, against Weyl's law.

By Sylvester's law, A − s·I has as many negative pivots as A has eigenvalues below s. So bisection
finds the 100th eigenvalue without the 99 before it, and shift-invert then gives its mode.
Usage: python count_eigenvalues.py [PICTURE]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import eigsh

import stirrup

POINTS, WANTED = 79, 100
AREA, PERIMETER = 3, 8
h = 2 / (POINTS + 1)
row, column = np.indices((POINTS, POINTS))
inside = (row < POINTS // 2) | (column < POINTS // 2)
line = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (POINTS, POINTS)) / h**2
a = sp.kronsum(line, line, "csr")[inside.ravel()][:, inside.ravel()]
eye = sp.identity(a.shape[0], format="csr")
f = stirrup.ldl(a)


def count_below(s):
    f.refactor(a - s * eye)
    return f.inertia.negative


shifts = np.linspace(0, 600, 61)
counts = np.array([count_below(s) for s in shifts])

low, high = shifts[counts < WANTED][-1], shifts[counts >= WANTED][0]
while high - low > 1e-3:
    middle = (low + high) / 2
    low, high = (middle, high) if count_below(middle) < WANTED else (low, middle)

f.refactor(a - low * eye)
(value,), mode = eigsh(
    a, 1, sigma=low, OPinv=f.as_linear_operator(), v0=np.arange(a.shape[0]) + 1.0
)
print(f"eigenvalue {WANTED} is {value:.6f}, between {low:.6f} and {high:.6f}")

figure, (left, right) = plt.subplots(1, 2, figsize=(10, 3.8), layout="constrained")
left.plot(shifts, counts, ".", label="negative pivots of A − s·I")
left.plot(shifts, (AREA * shifts - PERIMETER * np.sqrt(shifts)) / (4 * np.pi), label="Weyl's law")
left.set(title="Eigenvalues below s", xlabel="s", ylabel="count")
left.legend()
picture = np.full(inside.shape, np.nan)
picture[inside] = mode[:, 0] / abs(mode).max()
right.imshow(picture, cmap="RdBu", vmin=-1, vmax=1, origin="lower", extent=(-1, 1, -1, 1))
right.set(title=f"Mode {WANTED}, λ = {value:.2f}", xlabel="x", ylabel="y")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "count-eigenvalues.png", dpi=80)
