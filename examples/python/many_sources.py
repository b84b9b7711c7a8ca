"""Many right-hand sides: waves in a room with a lens, from 60 sources and one factorization.

The Helmholtz operator −Δ − k² is symmetric and indefinite, so Cholesky does not apply.
Usage: python many_sources.py [PICTURE]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
import scipy.sparse as sp

import stirrup

POINTS, SOURCES = 180, 60
h = 1 / (POINTS + 1)
x, y = np.meshgrid(h * np.arange(1, POINTS + 1), h * np.arange(1, POINTS + 1))
wavenumber = np.where(np.hypot(x - 0.55, y - 0.5) < 0.2, 75.0, 50.0)
line = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (POINTS, POINTS)) / h**2
a = sp.kronsum(line, line) - sp.diags(wavenumber.ravel() ** 2)

# Each column of b is a point source near the left wall.
sources = np.linspace(5, POINTS - 6, SOURCES).astype(int) * POINTS + 15
b = np.zeros((POINTS**2, SOURCES))
b[sources, np.arange(SOURCES)] = 1 / h**2

with stirrup.ldl(a) as f:
    print(f)
    fields = f.solve(b)

# Reciprocity: source i is heard at j as source j is heard at i.
heard = fields[sources]
print(f"residual {abs(a @ fields - b).max() / abs(b).max():.1e}")
print(f"reciprocity {abs(heard - heard.T).max() / abs(heard).max():.1e}")

figure, axes = plt.subplots(1, 3, figsize=(10, 3.4), layout="constrained")
for axis, k in zip(axes[:2], (SOURCES // 6, SOURCES // 2), strict=True):
    field = fields[:, k].reshape(POINTS, POINTS)
    limit = np.quantile(abs(field), 0.995)
    axis.imshow(field, cmap="RdBu", vmin=-limit, vmax=limit, origin="lower", extent=(0, 1, 0, 1))
    axis.add_patch(plt.Circle((0.55, 0.5), 0.2, fill=False))
    axis.plot(x.flat[sources[k]], y.flat[sources[k]], "k*")
    axis.set(title=f"Field of source {k}", xlabel="x", ylabel="y")
axes[2].imshow(heard, cmap="RdBu", vmin=-abs(heard).max(), vmax=abs(heard).max(), origin="lower")
axes[2].set(title="Each source at the others", xlabel="source", ylabel="receiver")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "many-sources.png", dpi=80)
