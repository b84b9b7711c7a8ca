"""The LU against dense NumPy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from support import assert_solves, square_integers

import stirrup

METHODS = ["automatic", "dense", "markowitz", "gilbert_peierls"]
A = np.array([[0.0, 2, 0, 1], [300, 0, 1, 0], [0, 1, 5, 0], [1, 0, 0, 0.25]])


@given(square_integers(), st.sampled_from(METHODS))
def test_rank_repair_and_solves(a, method):
    n = len(a)
    b = np.random.default_rng(0).normal(size=(n, 2))
    with stirrup.lu(a, method=method) as f:
        assert f.rank == np.linalg.matrix_rank(a)
        if f.rank < n:
            with pytest.raises(stirrup.SingularMatrixError, match="repair"):
                f.ftran(b)
        slots, rows = f.repair()
        a[:, slots] = np.eye(n)[:, rows]
        assert f.rank == n
        assert_solves(a, f.ftran(b), b, 1e-12)
        assert_solves(a.T, f.btran(b[:, 0], refine=True), b[:, 0], 1e-15)


@given(square_integers(), st.sampled_from(METHODS), st.sampled_from([2, 1000]), st.data())
def test_updates(a, method, max_updates, data):
    n = len(a)
    basis, b = np.eye(n), np.arange(1.0, n + 1)
    f = stirrup.lu(np.c_[a, basis], range(n, 2 * n), method=method, max_updates=max_updates)
    for column in a.T:
        slot, rows = data.draw(st.integers(0, n - 1)), np.flatnonzero(column)
        entering = data.draw(st.sampled_from([(column,), (column[rows], rows)]))
        changed = basis.copy()
        changed[:, slot] = column
        if np.linalg.matrix_rank(changed) == n:
            f.update(slot, *entering)
            basis = changed
        else:
            with pytest.raises(stirrup.SingularMatrixError):
                f.update(slot, *entering)
        assert_solves(basis, f.solve(b), b, 1e-11)
        assert_solves(basis.T, f.btran(b), b, 1e-11)
    f.refactor()
    assert (f.statistics.updates, f.refactor_pays) == (0, False)
    assert_solves(basis, f.ftran(b), b, 1e-12)


def test_sparse_vectors():
    f = stirrup.lu(A)
    for solve, matrix in (f.ftran_sparse, A), (f.btran_sparse, A.T):
        values, at = solve([2, 3], [3, 0])
        x = np.zeros(4)
        x[at] = values
        assert_solves(matrix, x, np.array([3.0, 0, 0, 2]))
        for bad in ([1], [4]), ([1, 2], [0]), ([1] * 5, [0] * 5), ([np.nan], [0]):
            with pytest.raises(stirrup.InputError):
                solve(*bad)


def test_replace_and_refactor():
    f = stirrup.lu(A)
    f.replace(0, A[:, 1])
    assert (f.rank, len(f.deficiency()[0])) == (3, 1)
    f.refactor(A.T)
    x, reached = f.solve_refined(A[0], transposed=True)
    assert_solves(A, x, A[0])
    assert reached.backward_error < 1e-15
    f.update(1, [1, 1, 1, 1])
    assert repr(f) == "<stirrup.LU: n=4, rank=4, updates=1>"


@pytest.mark.parametrize("name", ["csr", "csc", "coo", "lil"])
@pytest.mark.parametrize("method", METHODS[1:])
def test_factors_multiply_back(sp, name, method):
    rng = np.random.default_rng(3)
    a = (rng.normal(size=(9, 9)) * (rng.random((9, 9)) < 0.3) + np.roll(np.eye(9), 2, 0)) * 1e3
    f = stirrup.lu(sp.coo_array(a).asformat(name), scaling="matching", method=method)
    assert (f.statistics.method, f.statistics.scaling) == (method, "matching")
    assert_allclose((f.L @ f.U).toarray(), f.P @ f.R @ a @ f.C @ f.Q, atol=1e-13)
    assert_array_equal(np.triu(f.L.toarray()), np.eye(9))
    assert_solves(a.T, f.as_linear_operator().rmatvec(a[0]), a[0])
    f.update(2, sp.csc_array(2 * a[:, [2]]))
    assert_allclose(f.ftran(a[:, 2]), np.eye(9)[2] / 2, atol=1e-13)
    with pytest.raises(stirrup.StateError):
        _ = f.U


def test_mistakes_change_nothing():
    f = stirrup.lu(A)
    for call in [
        lambda: f.update(4, A[0]),
        lambda: f.update(2**32, A[0]),
        lambda: f.update(0, [1, 2]),
        lambda: f.update(0, [1, np.nan, 1, 1]),
        lambda: f.replace(0, A[0] * 1j),
        lambda: f.ftran([1, 2]),
        lambda: f.btran([1, np.inf, 1, 1]),
        lambda: f.refactor(np.eye(3)),
        lambda: f.refactor(np.ones((4, 5))),
        lambda: f.refactor(A, [0, 1]),
        lambda: f.refactor(A, [0, 1, 2, 4]),
        lambda: f.refactor(basis=[0, 1, 2, 3]),
        lambda: stirrup.lu(A, ordering="amd"),
    ]:
        with pytest.raises(stirrup.InputError):
            call()
        assert_solves(A, f.ftran(A[0]), A[0])


def test_doubts_and_limits():
    with pytest.warns(stirrup.UncertainPivotWarning):
        assert stirrup.lu([[0.1, 0.3], [0.3, 0.9]]).rank == 1
    with pytest.raises(stirrup.MemoryLimitError):
        stirrup.lu(np.ones((50, 50)) + np.eye(50), memory_limit=64)
