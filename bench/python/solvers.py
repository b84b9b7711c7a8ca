"""The work that is timed for each solver. As a script, it times one of them in a new process.

Usage: solvers.py NAME MATRIX.npz SECONDS ROUNDS TURN. It prints a line of JSON after the first call
and another after the warm ones. An alarm ends it if the first call takes more than SECONDS.
"""

import json
import signal
import statistics
import sys
import time

import numpy as np
import scipy.sparse as sp

MEMORY_LIMIT = 8 << 30


def stirrup_whole(a, b):
    import stirrup

    def work():
        with stirrup.ldl(a, memory_limit=MEMORY_LIMIT) as f:
            return f.solve(b)

    return work


def splu_general(a, b):
    from scipy.sparse.linalg import splu

    return lambda: splu(a).solve(b)


def splu_symmetric(a, b):
    from scipy.sparse.linalg import splu

    options = {"SymmetricMode": True}
    return lambda: splu(a, "MMD_AT_PLUS_A", diag_pivot_thresh=0.01, options=options).solve(b)


def upper_with_diagonal(a):
    """Returns the form that qdldl reads without converting it."""
    upper, k = sp.triu(a, format="coo"), np.arange(a.shape[0], dtype=np.int32)
    entries = np.r_[upper.data, 0.0 * k], (np.r_[upper.row, k], np.r_[upper.col, k])
    return sp.csc_matrix(entries, a.shape)


def stirrup_again(a, b):
    import stirrup

    upper = upper_with_diagonal(a)
    f = stirrup.ldl(upper, memory_limit=MEMORY_LIMIT)

    def work():
        f.refactor(upper)
        return f.solve(b)

    return work


def qdldl_again(a, b):
    import qdldl

    upper = upper_with_diagonal(a)
    f = qdldl.Solver(upper, upper=True)

    def work():
        f.update(upper, upper=True)
        return f.solve(b)

    return work


SOLVERS = {
    solver.__name__: solver
    for solver in (stirrup_whole, splu_general, splu_symmetric, stirrup_again, qdldl_again)
}


def right_hand_side(a):
    return a @ np.random.default_rng(0).uniform(0.5, 1.5, a.shape[0])


def backward_error(a, x, b):
    return float(abs(a @ x - b).max() / (abs(a).sum(axis=1).max() * abs(x).max() + abs(b).max()))


def warm_seconds(work, rounds, turn):
    """Returns the median of the later half of at least `rounds` calls that fill `turn` seconds."""
    times, end = [], time.perf_counter() + turn
    while len(times) < rounds or time.perf_counter() < end:
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times[len(times) // 2 :])


def main(name, file, seconds, rounds, turn):
    a = sp.load_npz(file)
    b = right_hand_side(a)
    signal.setitimer(signal.ITIMER_REAL, float(seconds))
    began = time.perf_counter()
    work = SOLVERS[name](a, b)
    prepared = time.perf_counter()
    x = work()
    ended = time.perf_counter()
    signal.setitimer(signal.ITIMER_REAL, 0)
    result = {"first": ended - began, "warm": ended - prepared, "error": backward_error(a, x, b)}
    print(json.dumps(result), flush=True)
    # Native code that ran for a whole turn gains nothing from running again.
    if int(rounds) and result["warm"] < float(turn):
        print(json.dumps(result | {"warm": warm_seconds(work, int(rounds), float(turn))}))


if __name__ == "__main__":
    main(*sys.argv[1:])
