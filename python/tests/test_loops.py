"""Entries of the inverse, sparse solves, changes and batches, against dense NumPy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import B, K, X, assert_solves, dense_inertia, saddle

import stirrup

SEEDS = st.integers(0, 2**16)


@given(SEEDS)
def test_the_inverse(seed):
    a = saddle(20, 7, seed, density=0.1)
    inverse, f = np.linalg.inv(a), stirrup.ldl(a)
    rows, columns = np.random.default_rng(seed).integers(0, 27, (2, 40))
    assert f.inverse_diagonal() == pytest.approx(np.diag(inverse), abs=1e-12)
    assert f.inverse_entries(rows, columns) == pytest.approx(inverse[rows, columns], abs=1e-12)
    b = np.bincount(rows[:3], [1, 2, 3], 27)
    assert f.solve_sparse([1, 2, 3], rows[:3]) == pytest.approx(inverse @ b, abs=1e-12)
    assert f.solve_sparse(b, components=columns) == pytest.approx((inverse @ b)[columns], abs=1e-12)


def test_a_sparse_right_hand_side_from_scipy(sp):
    assert stirrup.ldl(K).solve_sparse(sp.csc_array(B[:, None])) == pytest.approx(X)


def test_the_inverse_refuses():
    f = stirrup.ldl(K)
    with pytest.raises(stirrup.InputError, match="2 rows, but 1 columns"):
        f.inverse_entries([0, 1], [0])
    with pytest.raises(stirrup.InputError, match=r"components\[0\] is 3"):
        f.solve_sparse(B, components=[3])
    with pytest.raises(stirrup.InputError, match="NaN"):
        f.solve_sparse([np.nan], [0])
    assert len(f.inverse_entries([], [])) == len(f.solve_sparse(B, components=[])) == 0
    assert not f.solve_sparse([], []).any()
    singular = stirrup.ldl(np.ones((2, 2)))
    for call in singular.inverse_diagonal, singular.changed:
        with pytest.raises(stirrup.SingularMatrixError, match="rank 1 of 2"):
            call()
    with pytest.warns(stirrup.SingularMatrixWarning):
        assert singular.solve_sparse([1, 1]).sum() == 1


@given(SEEDS)
def test_changes(seed):
    rng = np.random.default_rng(seed)
    a = np.pad(saddle(12, 3, seed), (0, 2))
    system = stirrup.ldl(a[:15, :15]).changed(extra=2)
    row, v, b = np.append(rng.normal(size=12), np.zeros(5)), rng.normal(size=2), rng.normal(size=17)
    system.add(16, row)
    system.add_term(0.5, v, [4, 9])
    system.remove(7)
    system.apply()
    a[16] = a[:, 16] = row
    a[np.ix_([4, 9], [4, 9])] += 0.5 * np.outer(v, v)
    present = [i for i in range(-1, 18) if i in system]
    assert present == [*range(7), *range(8, 15), 16]
    x, a = system.solve(b, refine=True), a[np.ix_(present, present)]
    assert_solves(a, x[present], b[present])
    assert (system.inertia, system.changes, x[7], x[15]) == (dense_inertia(a), 3, 0, 0)


def test_a_refused_change_loses_nothing():
    f = stirrup.ldl(K)
    system, b = f.changed(extra=1, capacity=1), np.append(B, 0)
    before = system.solve(b)
    system.add(3, [1, 1], [0, 1])
    with pytest.raises(stirrup.StateError, match="apply"):
        system.solve(b)
    with pytest.raises(stirrup.SingularMatrixError):
        system.apply()
    system.remove(2)
    system.add_term(-1, [1, 0, 0, 0])
    with pytest.raises(stirrup.CapacityError):
        system.apply()
    system.remove(2)
    system.discard()
    assert list(system.solve(b)) == list(before)

    system.remove(2)
    system.apply()
    assert system.refactor_pays
    system.restore(2)
    f.refactor(2 * K)
    system.clear()
    assert system.solve(b)[:3] == pytest.approx(X / 2)
    assert "n=4" in repr(system)
    f.close()
    with pytest.raises(stirrup.StateError, match="closed"):
        system.solve(b)


@given(SEEDS)
def test_each_system_of_a_batch_has_its_own_bits(seed):
    rng = np.random.default_rng(seed)
    typical = saddle(9, 4, seed)
    moved = 10 ** rng.uniform(-1, 1, (11, 13, 13))
    stack, b = typical * (moved + moved.transpose(0, 2, 1)), rng.normal(size=(11, 13))
    analysis = stirrup.analyze(typical)
    with stirrup.batch(typical, 16) as systems:
        assert systems.factor(stack) == 0
        for a, given_b, x, inertia in zip(stack, b, systems.solve(b), systems.inertia, strict=True):
            assert tuple(inertia) == dense_inertia(a)
            assert list(x) == list(stirrup.ldl(a, analysis=analysis).solve(given_b))


def test_one_failure_leaves_the_others(sp):
    typical = sp.csr_array([[2.0, 1], [1, 2]])
    systems = stirrup.batch(typical, 4, kind="positive_definite")
    with pytest.raises(stirrup.StateError, match="factor first"):
        systems.solve([3, 3])
    systems.warm_up()
    assert systems.factor([typical.data, [1, 2, 2, 1]]) == systems.dropped_out == 1
    for values, cause in (
        ([[2, 1, 1, 2], [2, 1, 0, 2]], "in system 1"),
        ([[2, 1, 1, np.inf]], "in system 0"),
        (np.ones((5, 4)), "up to 4"),
        (np.ones(4), "shape"),
    ):
        with pytest.raises(stirrup.InputError, match=cause):
            systems.factor(values)
    assert list(systems.status) == ["success", "not_positive_definite"]
    np.testing.assert_allclose(systems.solve([3, 3]), [[1, 1], [np.nan, np.nan]])


def test_a_batch_warns_and_keeps_to_its_pattern():
    systems = stirrup.batch(np.eye(2), 2, on_zero_pivot="perturb")
    with pytest.raises(stirrup.PatternError, match="system 1"):
        systems.factor([np.eye(2), np.ones((2, 2))])
    with pytest.warns(stirrup.PerturbedPivotWarning, match=r"systems \[1\]"):
        systems.factor([np.eye(2), np.diag([1, 0])])
