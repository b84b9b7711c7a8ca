"""Matrices and right-hand sides as people hold them, and the ones that are refused."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from support import B, K, X, assert_solves, dense_inertia, saddle, symmetric_integers

import stirrup

FORMATS = ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"]
SIDES = [np.array, np.tril, np.triu]


def strided(a):
    return np.repeat(a, 2, axis=-1)[..., ::2]


def reversed_view(a):
    return a[::-1].copy()[::-1]


def read_only(a):
    a = a.copy()
    a.flags.writeable = False
    return a


def unaligned(a):
    return np.frombuffer(b"\0" + a.tobytes(), a.dtype, offset=1).reshape(a.shape)


def byte_swapped(a):
    return a.astype(a.dtype.newbyteorder())


LAYOUTS = [strided, reversed_view, read_only, unaligned, byte_swapped, np.asfortranarray]
DTYPES = [np.int8, np.uint16, np.int64, np.float16, np.float32, np.longdouble]
DENSE_FORMS = [
    *LAYOUTS,
    *(lambda a, dtype=dtype: a.astype(dtype) for dtype in DTYPES),
    np.ndarray.tolist,
    np.ma.array,
]


@pytest.mark.parametrize("form", DENSE_FORMS)
def test_dense_arrays(form):
    f = stirrup.ldl(form(K))
    for b, x in (B, X), (np.c_[B, 2 * B], np.c_[X, 2 * X]):
        given = form(b)
        solution = f.solve(given)
        assert (type(solution), solution.dtype) == (np.ndarray, np.float64)
        assert_allclose(solution, x, rtol=1e-14)
        assert_array_equal(given, b)


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("kind", ["array", "matrix"])
@pytest.mark.parametrize("name", FORMATS)
def test_sparse_formats(sp, name, kind, side):
    make = getattr(sp, f"{name}_{kind}")
    f = stirrup.ldl(make(side(K).astype(np.int32)))
    assert_allclose(f.solve(sp.csc_array(B[:, None])), X[:, None])
    f.refactor(make(side(2 * K).astype(np.float32)))
    assert_allclose(f.solve(B), X / 2)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_arrays_inside_a_sparse_matrix(sp, layout):
    a = sp.csc_array(K)
    a.data, a.indices, a.indptr = layout(a.data), layout(a.indices), layout(a.indptr)
    assert_allclose(stirrup.spsolve(a, B), X)


def scrambled(sp, a, name, index_type, seed):
    """Returns the matrix with each entry split in two, and with its entries in a random order."""
    rows, columns = np.tile(np.nonzero(a), 2)
    values = a[rows, columns] * np.repeat([0.25, 0.75], len(rows) // 2)
    order = np.random.default_rng(seed).permutation(len(rows))
    if name == "coo":
        result = sp.coo_matrix((values[order], (rows[order], columns[order])), a.shape)
        result.row, result.col = result.row.astype(index_type), result.col.astype(index_type)
        return result
    major, minor = (columns, rows) if name == "csc" else (rows, columns)
    order = order[np.argsort(major[order], kind="stable")]
    start = np.searchsorted(major[order], np.arange(len(a) + 1))
    result = getattr(sp, f"{name}_matrix")((values[order], minor[order], start), a.shape)
    result.indices, result.indptr = minor[order].astype(index_type), start.astype(index_type)
    return result


def test_unsorted_repeated_and_wide_indices(sp):
    forms = st.tuples(
        st.sampled_from(SIDES),
        st.sampled_from(FORMATS[:3]),
        st.sampled_from([np.int32, np.int64]),
        st.integers(0, 99),
    )

    @given(symmetric_integers(), forms, forms)
    def check(a, first, second):
        matrix = scrambled(sp, first[0](a), *first[1:])
        before = matrix.data.copy()
        f = stirrup.ldl(matrix)
        assert f.inertia == dense_inertia(a)
        assert_array_equal(matrix.data, before)
        f.refactor(scrambled(sp, second[0](-a), *second[1:]))
        assert (f.inertia, f.statistics.analyses) == (dense_inertia(-a), 1)
        assert_solves(-a, f.solve_refined(a[0])[0], a[0])

    check()


@pytest.mark.parametrize("layout", [np.array, *LAYOUTS])
@pytest.mark.parametrize("name", FORMATS[:3])
def test_a_loop_of_refactorizations(sp, name, layout):
    a = sp.coo_array(K).asformat(name)
    f, k, data = stirrup.ldl(a), stirrup.kkt(a, 2, 0.1), a.data
    for scale in range(1, 6):
        a.data = layout(scale * data)
        f.refactor(a)
        k.refactor(a.data, 0.1)
        assert_allclose([f.solve(B), k.solve(B)], [X / scale] * 2)
    for spoiled, message in (np.nan, "NaN"), (7, "symmetric"):
        with pytest.raises(stirrup.InputError, match=message):
            f.refactor(np.r_[data[0], spoiled, data[2:]])
    assert_allclose(f.solve(B), X / 5)
    f.refactor(0 * data)
    with pytest.warns(stirrup.SingularMatrixWarning):
        assert_array_equal(f.solve(B), 0)


def test_values_are_not_copied(sp):
    a = sp.diags([-1.0, 3, -1], [-1, 0, 1], (20000, 20000), "csc")
    f = stirrup.ldl(a)
    tracemalloc.start()
    f.refactor(a)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < a.data.nbytes / 4


def test_named_triangles():
    junk = np.triu(np.full((3, 3), np.nan), 1)
    assert_allclose(stirrup.spsolve(K + junk, B, triangle="lower"), X)
    assert_allclose(stirrup.spsolve(K + junk.T, B, triangle="upper"), X)
    assert_allclose(stirrup.spsolve([[4, 1, 0], [0, 3, 1], [1, 0, 0]], B, triangle="either"), X)
    with pytest.raises(stirrup.InputError, match="symmetric"):
        stirrup.ldl(np.tril(K), triangle="full")


def test_symmetry_is_judged_up_to_rounding():
    def skewed(by):
        return K + by * np.triu(K, 1)

    assert_allclose(stirrup.spsolve(skewed(2e-16), B), X)
    assert_allclose(stirrup.spsolve(skewed(1e-9), B, symmetry_tolerance=1e-8), X)
    for a, tolerance in (skewed(1e-9), None), (skewed(2e-16), 0):
        with pytest.raises(stirrup.InputError, match="symmetric"):
            stirrup.ldl(a, symmetry_tolerance=tolerance)


def with_entry(value):
    a = K.copy()
    a[1, 0] = value
    return a


@pytest.mark.parametrize(
    ("a", "message"),
    [
        (K + 0j, "complex"),
        (with_entry(np.nan), r"NaN, at \(1, 0\)"),
        (with_entry(np.inf), "(?i)infinit"),
        (with_entry(7), "symmetric"),
        (np.ones((3, 2)), r"shape \(3, 2\)"),
        (np.ones((3, 3, 3)), "shape"),
        (1.0, "shape"),
        ([[1, 2], [3]], "not an array|dtype"),
        ("matrix.mtx", "real numbers"),
        (None, "real numbers"),
        (np.ma.masked_equal(K, 3), "masked"),
    ],
)
@pytest.mark.filterwarnings("ignore:Creating an ndarray from ragged")
def test_a_bad_matrix_is_refused_and_the_factors_remain(a, message):
    f = stirrup.ldl(K)
    for call in stirrup.ldl, stirrup.analyze, f.refactor, f.factor:
        with pytest.raises(stirrup.InputError, match=message):
            call(a)
    assert_allclose(f.solve(B), X)
    f.refactor(2 * K)
    assert_allclose(f.solve(B), X / 2)


@pytest.mark.parametrize(
    ("b", "message"),
    [
        (B + 0j, "complex"),
        (np.array([1, np.nan, 1]), r"b\[1\].*NaN"),
        (np.full((3, 2), np.inf), "(?i)infinit"),
        (np.ones(4), r"shape \(4,\)"),
        (np.ones((1, 3)), "shape"),
        (np.ones((3, 1, 1)), "shape"),
        (1.0, "shape"),
    ],
)
def test_a_bad_right_hand_side_is_refused(b, message):
    f = stirrup.ldl(K)
    for call in f.solve, f.solve_refined, lambda b: f.solve_part("lower", b):
        with pytest.raises(stirrup.InputError, match=message):
            call(b)
    assert_allclose(f.solve(B), X)


@pytest.mark.parametrize("triangle", ["auto", "lower", "full"])
@pytest.mark.parametrize("name", ["csc", "csr"])
def test_broken_sparse_structure_is_refused(sp, name, triangle):
    f = stirrup.ldl(K, triangle=triangle)
    for member, broken in [
        ("indices", [0, 1, 2, 0, 1, 2, 0, 3]),
        ("indices", [0, 1, 2, 0, 1, 2, -1, 1]),
        ("indices", [0, 1, 2, 0, 1, 2, 0, 2**32 + 1]),
        ("indices", [0, 1]),
        ("indptr", [0, 6, 3, 8]),
        ("indptr", [1, 3, 6, 8]),
        ("indptr", [0, 3, 6, 800]),
        ("indptr", [0, 8]),
        ("data", [1.0]),
    ]:
        a = sp.coo_array(K).asformat(name)
        setattr(a, member, np.array(broken))
        for call in f.refactor, f.factor, stirrup.lu:
            with pytest.raises(stirrup.InputError):
                call(a)
    assert_allclose(f.solve(B), X)


def test_a_changed_pattern_is_named(sp):
    f = stirrup.ldl(sp.csr_array(K))
    with pytest.raises(stirrup.PatternError, match=r"adds the entry \(2, 2\)"):
        f.refactor(sp.csr_array(K + np.eye(3)))
    with pytest.raises(stirrup.PatternError, match=r"lacks the entry \(1, 0\) and 2 more"):
        f.refactor(sp.csr_array(np.diag([1.0, 1, 0])))
    with pytest.raises(stirrup.PatternError, match=r"shape \(4, 4\)"):
        f.refactor(sp.identity(4))
    assert_allclose(f.solve(B), X)
    f.factor(sp.identity(3))
    f.refactor([1, 2, 4] * sp.identity(3).toarray())
    assert_array_equal(f.solve(B), B / [1, 2, 4])


@pytest.mark.parametrize("triangle", ["auto", "lower", "upper"])
@pytest.mark.parametrize("side", SIDES)
def test_a_dense_array_may_have_zeros_in_the_pattern(side, triangle):
    a, b = saddle(12, 4, density=0.5), np.ones(16)
    side = side if triangle == "auto" else np.array
    f = stirrup.ldl(side(a), triangle=triangle)
    a[5, :5] = a[:5, 5] = 0
    for scale in 1, 2:
        f.refactor(side(scale * a))
        assert_solves(scale * a, f.solve(b), b)
    assert f.statistics.analyses == 1


def test_changes_in_place_are_seen(sp):
    a = scrambled(sp, K, "csc", np.int32, 1)
    f = stirrup.ldl(a)
    f.refactor(2 * a.data)
    assert_allclose(f.solve(B), X / 2)
    a.sort_indices()
    f.refactor(a)
    assert_allclose(f.solve(B), X)
    with pytest.raises(stirrup.InputError, match="shape"):
        f.refactor(a.data[1:])
    with pytest.raises(stirrup.InputError, match="values alone"):
        stirrup.ldl(K).refactor(np.ones(8))
