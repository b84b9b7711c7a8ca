"""Matrices with known answers, dense oracles, and new processes."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

# K·(1, 2, 3) = B, and K has the inertia (2, 1, 0).
K = np.array([[4.0, 1, 1], [1, 3, 1], [1, 1, 0]])
B = np.array([9.0, 10, 3])
X = np.array([1.0, 2, 3])
K.flags.writeable = B.flags.writeable = X.flags.writeable = False


def saddle(primal, dual, seed=0, density=0.2):
    """Returns a sparse KKT matrix as a dense array. Its inertia is (primal, dual, 0)."""
    rng = np.random.default_rng(seed)
    n = primal + dual
    a = np.tril(rng.uniform(-1, 1, (n, n)) * (rng.random((n, n)) < density), -1)
    a[primal:, primal:] = 0
    a[primal:, :dual] = np.triu(a[primal:, :dual] / dual, 1) + 2 * np.eye(dual)
    a += a.T
    a[range(primal), range(primal)] = abs(a[:primal]).sum(axis=1) + 1
    return a


@st.composite
def square_integers(draw, most=14):
    """Sparse matrices of small integers, which are often exactly singular."""
    n = draw(st.integers(1, most))
    index = st.integers(0, n - 1)
    a = np.zeros((n, n))
    for i, j, value in draw(st.lists(st.tuples(index, index, st.integers(-3, 3)), max_size=5 * n)):
        a[i, j] = value
    return a


def symmetric_integers():
    return square_integers().map(lambda a: np.tril(a) + np.triu(a).T + np.triu(a) + np.tril(a).T)


def dense_inertia(a):
    values = np.linalg.eigvalsh(a)
    zero = 1e-12 * max(1, abs(values).max())
    return (values > zero).sum(), (values < -zero).sum(), (abs(values) <= zero).sum()


def assert_solves(a, x, b, tolerance=1e-13):
    scale = abs(a).sum(axis=1).max() * abs(x).max() + abs(b).max()
    assert x.shape == b.shape
    assert abs(a @ x - b).max() <= tolerance * scale


def python(program, *flags, status=0, **environment):
    """Runs a program in a new interpreter, and returns what it printed."""
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parent)} | environment
    source = [str(program)] if isinstance(program, Path) else ["-c", textwrap.dedent(program)]
    done = subprocess.run(
        [sys.executable, *flags, *source],
        capture_output=True,
        text=True,
        env=environment,
        timeout=300,
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done
