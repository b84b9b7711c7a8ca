"""The analysis against an elimination of the dense pattern, and the options."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from support import B, K, X, assert_solves, saddle, symmetric_integers

import stirrup


@given(symmetric_integers(), st.sampled_from(["amd", "amf", "metis", "natural"]), st.booleans())
def test_tree_and_counts(a, ordering, use_values):
    with stirrup.analyze(a, ordering=ordering, use_values=use_values) as analysis:
        order = analysis.permutation
        assert sorted(order) == list(range(len(a)))
        filled = a[np.ix_(order, order)] != 0
        for k in range(len(a)):
            below = k + 1 + np.flatnonzero(filled[k + 1 :, k])
            filled[np.ix_(below, below)] = True
            assert analysis.column_counts[k] == len(below) + 1
            assert analysis.parents[k] == (below[0] if len(below) else -1)
        assert analysis.entries == analysis.column_counts.sum()
        generic = np.random.default_rng(0).uniform(1, 2, a.shape) * (a != 0)
        assert analysis.structural_rank() == np.linalg.matrix_rank(generic)


def test_an_analysis_is_shared_and_predicts_the_cost():
    a = saddle(60, 0)
    analysis = stirrup.analyze(a, ordering="amd")
    first, second = stirrup.ldl(a, analysis=analysis), stirrup.ldl(np.triu(-a), analysis=analysis)
    with pytest.raises(stirrup.PatternError, match="adds the entry"):
        stirrup.ldl(a + 1, analysis=analysis)
    with pytest.raises(stirrup.PatternError, match="shape"):
        stirrup.ldl(K, analysis=analysis)
    analysis.close()
    assert (first.inertia, second.inertia) == ((60, 0, 0), (0, 60, 0))
    assert first.statistics.analyses == second.statistics.analyses == 0
    assert first.statistics.factor_entries == analysis.predicted_entries
    assert first.statistics.flops == analysis.predicted_flops
    assert_array_equal(first.analysis().permutation, analysis.permutation)
    assert repr(first.analysis()).startswith("<stirrup.Analysis: n=60, ordering='amd', entries=")
    with pytest.raises(stirrup.StateError, match="closed"):
        stirrup.ldl(a, analysis=analysis)


@pytest.mark.parametrize(
    "options",
    [
        {"ordering": "RACE", "aggressive": False, "dense_factor": 2, "nemin": 8},
        {"ordering": "kahip", "scaling": "auction", "reuse_scaling": np.True_},
        {"pivot_method": "threshold_partial", "rook": True, "block_size": 16},
        {"kind": "indefinite", "zero_tolerance": 0, "perturbation": 1e-9, "on_zero_pivot": "fail"},
        {
            "cascade_ratio": 0.5,
            "cascade_floor": 0,
            "cascade_minimum_size": 9,
            "cascade_arm_after": 1,
        },
        {"strict": True, "reserve_delays": 30, "reanalyse": False, "memory_limit": 1e9},
        {"small_subtree_flops": 100, "leaf_batching": False, "time_limit": 600, "threads": None},
    ],
)
def test_options_are_taken(options):
    a, b = saddle(30, 10), np.ones(40)
    assert_solves(a, stirrup.ldl(a, **options).solve(b), b)


def test_the_callers_ordering_and_scaling():
    a, order = saddle(5, 0, density=1), [1, 2, 3, 4, 0]
    f = stirrup.ldl(a, ordering=order, scaling=[1, 2, 4, 2, 1])
    assert (f.analysis().ordering, f.statistics.scaling) == ("user", "user")
    assert_array_equal(f.analysis().permutation, order)
    assert_array_equal(f.scaling, [1, 2, 4, 2, 1])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"treads": 1}, "did you mean 'threads'"),
        ({"held_count": 1}, "no option 'held_count'"),
        ({"ordering": "best"}, "must be one of 'auto'"),
        ({"ordering": [0, 0, 1]}, "permutation"),
        ({"ordering": [1, 0]}, "permutation"),
        ({"ordering": [0, 1, 2**32 + 2]}, "outside"),
        ({"scaling": [1, 0, 1]}, "(?i)scaling"),
        ({"threads": 2**64 + 1}, "threads"),
        ({"threads": 1.5}, "integer"),
        ({"pivot_threshold": 0.9}, "threshold"),
        ({"pivot_threshold": "0.1"}, "real number"),
        ({"zero_tolerance": -1}, "zero_tolerance"),
        ({"time_limit": np.nan}, "time_limit"),
        ({"triangle": "L"}, "triangle"),
        ({"progress": 1}, "function"),
        ({"analysis": "amd"}, "analyze"),
        ({"kind": "positive_definite", "rook": True}, "rook"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(stirrup.InputError, match=message):
        stirrup.ldl(K, **options)


def test_outcomes_that_leave_no_factorization():
    with pytest.raises(stirrup.SingularMatrixError) as caught:
        stirrup.ldl(np.diag([1, 0, 1]), on_zero_pivot="fail")
    assert caught.value.column == 1
    with pytest.raises(stirrup.NotDefiniteError, match="quasi-definite"):
        stirrup.ldl([[1, 2], [2, 1]], kind="quasi_definite")
    with pytest.raises(MemoryError, match=r"needs at least [1-9]\d* bytes"):
        stirrup.ldl(saddle(100, 0), memory_limit=1000)
    with pytest.raises(OverflowError):
        stirrup.ldl([[1e308, 1e308], [1e308, -1e308]], scaling="none")
    with pytest.raises(stirrup.TimeLimitError):
        stirrup.ldl(saddle(300, 100), time_limit=1e-6)


def test_a_failed_factorization_is_followed_by_a_good_one():
    good = K + np.diag([0, 0, 9])
    f = stirrup.ldl(good, kind="positive_definite")
    with pytest.raises(stirrup.NotDefiniteError, match="positive definite"):
        f.refactor(-good)
    assert repr(f) == "<stirrup.LDL: n=3, not factored>"
    for use in (lambda: f.inertia), (lambda: f.solve(B)), f.slogdet, f.null_space:
        with pytest.raises(stirrup.StateError):
            use()
    f.refactor(good)
    assert_allclose(f.solve(good @ X), X)
