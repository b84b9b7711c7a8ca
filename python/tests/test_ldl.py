"""The symmetric solver against dense NumPy."""

import warnings

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from support import B, K, X, assert_solves, dense_inertia, saddle, symmetric_integers

import stirrup


@given(symmetric_integers())
def test_inertia_rank_determinant_and_null_space(a):
    with stirrup.ldl(a) as f:
        assert f.inertia == dense_inertia(a)
        assert f.rank == np.linalg.matrix_rank(a)
        basis = f.null_space()
        assert basis.shape == (len(a), f.inertia.zero)
        assert f.certify().inertia == f.inertia
        if f.inertia.zero:
            assert np.linalg.matrix_rank(basis) == f.inertia.zero
            assert_allclose(a @ basis, 0, atol=1e-11)
            assert f.slogdet() == (0, -np.inf)
            assert f.condition() == np.inf
        else:
            assert_allclose(f.slogdet(), np.linalg.slogdet(a), atol=1e-9)
            assert 1 / 10 <= f.condition() / np.linalg.cond(a, 1) <= 1 + 1e-9


@given(symmetric_integers(), st.sampled_from([(), (1,), (2,), (19,)]), st.booleans())
def test_solves(a, columns, refine):
    b = a @ np.random.default_rng(1).normal(size=(len(a), *columns))
    with stirrup.ldl(a) as f, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert_solves(a, f.solve(b, refine=refine), b, 1e-15 if refine else 1e-12)
        expected = [stirrup.SingularMatrixWarning] if f.inertia.zero else []
        assert [warning.category for warning in caught] == expected


@given(symmetric_integers(), st.integers(-40, 40))
def test_scaling_changes_no_inertia(a, exponent):
    d = 2.0 ** (exponent * np.random.default_rng(2).uniform(-1, 1, len(a))).round()
    assert stirrup.ldl(d[:, None] * a * d).inertia == dense_inertia(a)


@pytest.mark.parametrize(
    ("a", "inertia"),
    [
        ([[0, 1], [1, 1]], (1, 1, 0)),
        ([[1e-17, 1], [1, 1]], (1, 1, 0)),
        ([[1, 1, 0], [1, 1, 0], [0, 0, 1]], (2, 0, 1)),
        ([[-1]], (0, 1, 0)),
        (np.zeros((3, 3)), (0, 0, 3)),
    ],
)
def test_small_cases(a, inertia):
    assert stirrup.ldl(a).inertia == inertia


def test_empty_systems():
    f = stirrup.ldl(np.zeros((0, 0)))
    assert (f.inertia, f.solve(np.zeros(0)).shape, f.slogdet()) == ((0, 0, 0), (0,), (1, 0))
    assert stirrup.ldl(K).solve(np.zeros((3, 0))).shape == (3, 0)


def test_large_fronts_give_the_same_bits_on_any_number_of_threads():
    a, b = saddle(400, 200, density=0.05), np.arange(600.0)
    f = stirrup.ldl(a, threads=1)
    assert f.inertia == (400, 200, 0)
    assert_solves(a, f.solve(b), b)
    assert_array_equal(f.solve(b), stirrup.ldl(a, threads=3, min_parallel_flops=0).solve(b))


def test_spsolve():
    assert_allclose(stirrup.spsolve(K, B), X, rtol=1e-15)
    assert_allclose(stirrup.spsolve(K, K), np.eye(3), atol=1e-15)
    with pytest.raises(stirrup.SingularMatrixError, match="rank 1 of 2"):
        stirrup.spsolve(np.ones((2, 2)), [1, 2])


def test_factors_multiply_back(sp):
    a = saddle(30, 20) * np.logspace(0, 6, 50) * np.logspace(0, 6, 50)[:, None]
    a[range(20), range(20)] = 0
    f = stirrup.ldl(np.tril(a))
    assert f.statistics.two_by_two_pivots > 0
    assert all(isinstance(part, sp.csc_array) for part in (f.L, f.D, f.P, f.S))
    assert_allclose((f.L @ f.D @ f.L.T).toarray(), f.P @ f.S @ a @ f.S @ f.P.T, atol=1e-11)
    assert_array_equal(np.triu(f.L.toarray()), np.eye(50))
    assert_array_equal(f.P @ np.arange(50), f.permutation)
    assert_array_equal(f.S.diagonal(), f.scaling)


def test_partial_solves():
    a, b = saddle(12, 7), np.arange(38.0).reshape(19, 2)
    f = stirrup.ldl(a)
    y = f.solve_part("lower", b)
    z = f.solve_part("diagonal", y)
    diagonal, below = f.diagonals()
    assert_solves(np.diag(diagonal) + np.diag(below, 1) + np.diag(below, -1), z, y)
    assert_solves(a, f.solve_part("upper", z), b)
    assert_solves(a, f.solve_part("diagonal_upper", y), b)


def test_replacing_d():
    f = stirrup.ldl(np.diag([2.0, -4, 0]), scaling="none")
    diagonal, below = f.diagonals()
    f.replace_diagonals(np.maximum(abs(diagonal), 1), below)
    assert f.inertia == (3, 0, 0)
    assert_array_equal(f.solve(np.array([2.0, 4, 1])), [1, 1, 1])
    with pytest.raises(stirrup.InputError, match="below"):
        f.replace_diagonals(diagonal, diagonal)


def test_refinement_mends_a_perturbed_factorization():
    a, b = np.array([[1e-13, 1], [1, 1]]), np.array([1.0, 3])
    with pytest.warns(stirrup.PerturbedPivotWarning):
        f = stirrup.ldl(a, ordering="natural", scaling="none", static_threshold=0.4)
    _, measured = f.solve_refined(b, max_steps=0)
    assert (measured.steps, measured.converged) == (0, False)
    x, reached = f.solve_refined(b, max_steps=200, target=1e-12)
    assert reached.converged
    assert reached.steps > 0
    assert_solves(a, x, b, 1e-12)
    with pytest.warns(stirrup.InaccurateSolutionWarning):
        f.solve(b, refine=True)


def test_an_uncertain_pivot_warns_at_the_callers_line():
    with pytest.warns(stirrup.UncertainPivotWarning) as caught:
        f = stirrup.ldl([[0.1, 0.3], [0.3, 0.9]])
    assert caught[0].filename == __file__
    assert "uncertain_pivots=1" in repr(f)
    assert f.certify().inertia in ((2, 0, 0), (1, 1, 0))


def test_certificate():
    with stirrup.ldl(K) as f:
        proof = f.certify()
    assert (proof.proven, proof.inertia, proof.stopped_by) == (True, (2, 1, 0), None)
    assert 0 < proof.singular_value_bound <= np.linalg.svd(K)[1][-1]
    assert 1e-6 <= proof.forward_error_bound(B, X + np.array([1e-6, 0, 0])) < 1
    assert repr(proof) == "<stirrup.Certificate: proven (2, 1, 0) by shifted factorizations>"
    partial = stirrup.ldl(np.ones((2, 2))).certify(exact_work=0)
    assert (partial.proven, partial.inertia, partial.undecided) == (False, None, 1)


def test_statistics_and_profile():
    a = saddle(40, 20)
    f = stirrup.ldl(a, profile=True, threads=1, arithmetic="unfused")
    figures = f.statistics
    assert figures.matrix_entries == np.count_nonzero(np.tril(a))
    assert (figures.threads, figures.analyses, figures.pivot_threshold) == (1, 1, 0.01)
    assert figures.kernels.endswith("unfused")
    assert sum(size["fronts"] for size in f.profile()["front_sizes"]) == figures.supernodes
    with pytest.raises(stirrup.StateError, match="profile"):
        stirrup.ldl(a).profile()


def test_quality_rises_and_resets():
    f = stirrup.ldl(K, pivot_threshold=1e-8)
    assert f.increase_quality()
    f.refactor(K)
    assert f.statistics.pivot_threshold == pytest.approx(1e-6)
    assert not all(f.increase_quality() for _ in range(50))
    f.reset_quality()
    f.warm_up(2 * K, seconds=0.01)
    assert f.statistics.pivot_threshold == 1e-8
    assert_allclose(f.solve(B), X / 2)


def test_shift_invert(need, sp):
    eigsh = need("scipy.sparse.linalg").eigsh
    a = sp.diags([-1.0, 2, -1], [-1, 0, 1], (200, 200), "csr")
    inverse = stirrup.ldl(a - 1.01 * sp.identity(200)).as_linear_operator()
    exact = 2 - 2 * np.cos(np.arange(1, 201) * np.pi / 201)
    nearest = exact[np.argsort(abs(exact - 1.01))[:6]]
    assert_allclose(np.sort(eigsh(a, 6, sigma=1.01, OPinv=inverse)[0]), np.sort(nearest))
    assert_allclose(stirrup.ldl(K).as_linear_operator() @ (B * (1 + 2j)), X * (1 + 2j))


@given(symmetric_integers(), st.data())
def test_schur_complement(a, data):
    n = len(a)
    keep = data.draw(st.lists(st.integers(0, n - 1), min_size=1, unique=True))
    rest = np.setdiff1d(np.arange(n), keep)
    assume(len(rest))
    block, side = a[np.ix_(rest, rest)], a[np.ix_(rest, keep)]
    if dense_inertia(block)[2]:
        with pytest.raises(stirrup.SingularMatrixError):
            stirrup.schur(a, keep)
        return
    with stirrup.schur(a, keep) as s:
        expected = a[np.ix_(keep, keep)] - side.T @ np.linalg.solve(block, side)
        assert_allclose(s.complement(), expected, atol=1e-9)
        assert s.inertia == dense_inertia(block)


@pytest.mark.parametrize("columns", [(), (3,)])
def test_solving_through_a_schur_complement(columns):
    a, b = saddle(12, 5), np.random.default_rng(0).normal(size=(17, *columns))
    s = stirrup.schur(a, [16, 14, 15])
    s.refactor(3 * a)
    assert_solves(3 * a, s.expand(b, np.linalg.solve(s.complement(), s.reduce(b))), b)
    with pytest.raises(stirrup.InputError, match="kept_solution"):
        s.expand(b, np.zeros((3, 7)))
    for keep in [], [17], [1, 1], [-1], [0.5]:
        with pytest.raises(stirrup.InputError):
            stirrup.schur(a, keep)


@given(st.integers(1, 12), st.integers(0, 5), st.integers(0, 1000), st.booleans())
def test_kkt_correction(extra, dual, seed, dependent):
    primal = dual + extra
    a = saddle(primal, dual, seed)
    a[:primal, :primal] *= np.random.default_rng(seed).choice([-1, 1])
    if dependent and dual > 1:
        a[-1], a[:, -1] = a[-2], a[:, -2]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", stirrup.UncertainPivotWarning)
        f = stirrup.kkt(a, primal, mu=0.1)
    shifted = a + np.diag(np.repeat([f.primal_shift, -f.dual_shift], [primal, dual]))
    assert f.inertia == dense_inertia(shifted) == (primal, dual, 0)
    assert (f.attempts == 1) == (dense_inertia(a) == f.inertia)
    assert_solves(shifted, f.solve(np.ones(len(a))), np.ones(len(a)))


def test_kkt_remembers_its_shift_and_can_fail():
    k = np.array([[1, 0, 1], [0, -0.5, 0], [1, 0, 0]])
    f = stirrup.kkt(k, 2, mu=0.1)
    assert (f.primal_shift, f.attempts, f.statistics.pivot_threshold) == (1, 4, 1e-8)
    f.refactor(k * [1, 0.4, 1], mu=0.1)
    assert f.primal_shift == pytest.approx(1 / 3)
    with pytest.raises(stirrup.InertiaError, match=r"\(2, 1, 0\)"):
        f.refactor(k * [1, 1e50, 1], mu=0.1)
    f.warm_up(K, mu=0.1, seconds=0.01)
    f.factor(K, mu=0.1)
    assert (f.primal_shift, f.certify().inertia) == (0, (2, 1, 0))
    assert_allclose(f.solve(B), X)
    with pytest.raises(stirrup.InputError, match="mu"):
        f.refactor(K, mu=0)
