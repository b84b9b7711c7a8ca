"""A primal-dual interior-point method for a nonconvex quadratic program: two phases separate.

    minimise  ∫ ε/2·u′² + u·(1 − u)/(2ε)   subject to  ∫ u = 0.4  and  0 ≤ u ≤ 1

The Hessian is indefinite, so a plain Newton step could lead to the even mixture, which is a saddle.
`stirrup.kkt` shifts it until the step descends. Each boundary between the phases costs π/8.
Usage: python interior_point.py [PICTURE]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
import scipy.sparse as sp

import stirrup

N, EPSILON, MASS = 400, 0.08, 0.4
h = 1 / N
place = h * (np.arange(N) + 0.5)
slope = sp.diags([-1.0, 1.0], [0, 1], (N - 1, N)) / h
hessian = EPSILON * slope.T @ slope - sp.identity(N) / EPSILON
linear = np.full(N, 0.5 / EPSILON)
jacobian = sp.csr_matrix(np.ones((1, N)))


def barrier(u, mu):
    return u @ (hessian @ u) / 2 + linear @ u - mu * np.log(u * (1 - u)).sum()


def step_to_boundary(value, change):
    """Returns the longest step, up to 1, that leaves a hundredth of every value."""
    return 0.99 / max(0.99, (-change / value).max())


u = MASS + 0.01 * np.cos(np.pi * place)  # feasible, as every iterate will be
mu, multiplier = 1.0, 0.0
below, above = mu / u, mu / (1 - u)  # the multipliers of the bounds
start, f, history = u, None, []
for _ in range(200):
    gradient = hessian @ u + linear + multiplier
    stationarity, products = gradient - below + above, np.r_[below * u, above * (1 - u)]
    error = max(abs(stationarity).max(), products.max())
    if error < 1e-8:
        break
    if max(abs(stationarity).max(), abs(products - mu).max()) < 10 * mu:
        mu = max(min(mu / 5, mu**1.5), 1e-9)

    w = hessian + sp.diags(below / u + above / (1 - u))
    k = sp.bmat([[w, jacobian.T], [jacobian, None]], "csc")
    if f is None:
        f = stirrup.kkt(k, N, mu)
    else:
        f.refactor(k, mu)
    descent = mu / u - mu / (1 - u) - gradient
    solution = f.solve(np.r_[descent, N * MASS - u.sum()])
    du = solution[:N]
    d_below = (mu - below * du) / u - below
    d_above = (mu + above * du) / (1 - u) - above
    history.append((error, f.primal_shift))

    # Armijo's test, with an allowance for the rounding of the barrier function.
    step, before = step_to_boundary(np.r_[u, 1 - u], np.r_[du, -du]), barrier(u, mu)
    while barrier(u + step * du, mu) > before - 1e-4 * step * (descent @ du) + 1e-8:
        step /= 2
    u, multiplier = u + step * du, multiplier + step * solution[N]
    step = step_to_boundary(np.r_[below, above], np.r_[d_below, d_above])
    below, above = below + step * d_below, above + step * d_above
else:
    sys.exit("the method did not converge")

errors, shifts = np.array(history).T
energy = h * barrier(u, 0)
print(f"{len(history)} iterations, {np.count_nonzero(shifts)} of them with a shift")
print(f"energy {energy:.6f}, against π/8 = {np.pi / 8:.6f}")

figure, (left, right) = plt.subplots(1, 2, figsize=(10, 3.4), layout="constrained")
left.plot(place, start, "--", label="start")
left.plot(place, u, label="solution")
left.set(title="Share of the first phase", xlabel="position", ylabel="u")
right.semilogy(errors, ".-", label="optimality error")
right.semilogy(np.flatnonzero(shifts), shifts[shifts > 0], "s", label="shift of the Hessian")
right.set(title="Convergence", xlabel="iteration")
left.legend()
right.legend()
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "interior-point.png", dpi=80)
