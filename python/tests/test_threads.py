"""Threads, callbacks, signals and the life of an object."""

import copy
import pickle
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import B, K, X, assert_solves, saddle

import stirrup

# Large enough to leave the main thread, and to report its progress many times.
LARGE = saddle(500, 200, density=0.01)
ONES = np.ones(700)


@pytest.mark.parametrize("workspaces", [False, True])
def test_threads_take_turns_or_use_workspaces(workspaces):
    f = stirrup.ldl(LARGE, reanalyse=False)
    expected = f.solve(ONES)

    def work(k):
        solver = f.workspace() if workspaces else f
        for _ in range(10):
            assert_array_equal(solver.solve(ONES), expected)
            if not workspaces and k == 0:
                f.refactor(LARGE)
            assert_allclose(stirrup.spsolve(K, B), X)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))


def test_a_workspace_follows_its_factorization():
    f = stirrup.ldl(K)
    workspace = f.workspace()
    f.refactor(2 * K)
    assert_allclose(workspace.solve(B, refine=True), X / 2)
    f.close()
    with pytest.raises(stirrup.StateError):
        workspace.solve(B)


def test_progress_rises_to_one():
    shares = []
    stirrup.ldl(LARGE, progress=shares.append)
    assert shares == sorted(shares)
    assert shares[0] < shares[-1] == 1


@pytest.mark.parametrize("a", [K, LARGE])
def test_a_callback_that_raises_or_comes_back(a):
    actions = []
    f = stirrup.ldl(a, progress=lambda share: actions and actions.pop()())
    for action, error in [
        (lambda: 1 / 0, ZeroDivisionError),
        (lambda: f.solve(a[0]), stirrup.StateError),
        (f.close, stirrup.StateError),
    ]:
        actions.append(action)
        with pytest.raises(error):
            f.factor(a)
    f.refactor(a)
    assert_solves(a, f.solve(a[0]), a[0])


def test_another_thread_cancels():
    armed = []

    def cancel_from_elsewhere(share):
        if armed:
            with ThreadPoolExecutor(1) as pool:
                pool.submit(armed.pop().cancel).result()

    f = stirrup.ldl(LARGE, progress=cancel_from_elsewhere)
    armed.append(f)
    with pytest.raises(stirrup.CancelledError):
        f.refactor(LARGE)
    f.refactor(LARGE)
    assert_solves(LARGE, f.solve(ONES), ONES)


@pytest.mark.parametrize("raises", [True, False])
def test_a_signal_ends_a_factorization_only_if_its_handler_raises(raises):
    armed, handled = [], threading.Event()

    def handler(number, frame):
        handled.set()
        if raises:
            raise KeyboardInterrupt

    def interrupt(share):
        if armed and armed.pop():
            # This goes to the thread that factors, which is the harder case.
            signal.raise_signal(signal.SIGINT)
            assert handled.wait(60)
            threading.Event().wait(0.5)

    f = stirrup.ldl(LARGE, progress=interrupt)
    armed.append(True)
    previous = signal.signal(signal.SIGINT, handler)
    try:
        f.factor(LARGE)
    except KeyboardInterrupt:
        assert raises
        assert "not factored" in repr(f)
    else:
        assert not raises
        assert f.inertia == (500, 200, 0)
    finally:
        signal.signal(signal.SIGINT, previous)
    f.refactor(2 * LARGE)
    assert_solves(2 * LARGE, f.solve(ONES), ONES)


def test_the_gil_is_released():
    """With the switch interval out of reach, another thread runs only while C has no GIL."""
    f, go, ran = stirrup.ldl(LARGE), threading.Event(), []
    other = threading.Thread(target=lambda: ran.append(go.wait()))
    other.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        go.set()
        assert any(f.condition() and ran for _ in range(2000))
    finally:
        sys.setswitchinterval(interval)
        other.join()


@pytest.mark.parametrize(
    ("make", "use"),
    [
        (stirrup.ldl, lambda f: f.solve(B)),
        (stirrup.ldl, lambda f: f.refactor(K)),
        (stirrup.ldl, lambda f: f.inertia),
        (stirrup.lu, lambda f: f.ftran(B)),
        (stirrup.analyze, lambda f: f.structural_rank()),
        (lambda a: stirrup.kkt(a, 2, 0.1), lambda f: f.solve(B)),
        (lambda a: stirrup.schur(a, [2]), lambda f: f.complement()),
        (lambda a: stirrup.ldl(a).certify(), lambda f: f.forward_error_bound(B, X)),
        (lambda a: stirrup.ldl(a).workspace(), lambda f: f.solve(B)),
    ],
)
def test_closing(make, use):
    with make(K) as f:
        use(f)
        assert not f.closed
        for duplicate in pickle.dumps, copy.copy, copy.deepcopy:
            with pytest.raises(TypeError, match="cannot be pickled"):
                duplicate(f)
    f.close()
    assert repr(f) == f"<stirrup.{type(f).__name__}: closed>"
    with pytest.raises(stirrup.StateError, match="closed"):
        use(f)


def test_a_dropped_object_is_freed_at_once():
    f = stirrup.ldl(K, progress=lambda share: None)
    token = f._handle.token
    assert token
    del f
    assert not token


def test_errors_form_one_tree_and_can_be_pickled():
    errors = [getattr(stirrup, name) for name in stirrup.__all__ if name.endswith("Error")]
    for error in errors:
        assert issubclass(error, np.linalg.LinAlgError)
        assert type(pickle.loads(pickle.dumps(error("text")))) is error
    assert pickle.loads(pickle.dumps(stirrup.NotDefiniteError("text", 7))).column == 7
