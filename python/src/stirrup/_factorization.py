"""What `LDL`, `Schur` and `KKT` share: giving a solver its matrices, and reading the outcome."""

from __future__ import annotations

import time
from ctypes import byref, c_int32
from typing import TYPE_CHECKING, Any

from . import _abi, _arguments, _errors, _library, _matrix
from ._certificate import Certificate
from ._handle import Handle, Resource
from ._results import Inertia, Statistics

if TYPE_CHECKING:
    from ._arguments import Floats
    from ._matrix import Layout
    from ._options import Settings

# A factorization stays on the main thread, where Ctrl-C must wait for it, if the matrix has at most
# this order or if the last one of its pattern took at most this time.
_BRIEF_ORDER = 500
_BRIEF_SECONDS = 0.02

# The errors after which the solver is as it was.
_REFUSALS = (_errors.InputError, _errors.StateError)


class Factorization(Resource):
    """A solver of the C library, with the matrix that it was given last."""

    # What the C functions factor, refactor and warm_up start with.
    _prefix = ""

    def __init__(self, layout: Layout, settings: Settings) -> None:
        self._handle = Handle("solver_free")
        self._settings = settings
        self._n = layout.shape[0]
        self._layout = layout
        # Whether the solver is known to have the layout, so that values alone will do.
        self._loaded = False
        self._seconds = 0.0
        self._outcome = _abi.Outcome()
        self._inertia: Inertia | None = None

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of the matrix, which never changes."""
        return self._n, self._n

    @property
    def inertia(self) -> Inertia:
        """The numbers of positive, negative and zero eigenvalues."""
        with self._handle.turn():
            if self._inertia is None:
                raise _errors.StateError("there is no factorization, because the last one failed")
            return self._inertia

    @property
    def statistics(self) -> Statistics:
        """The size, cost and pivots of the factorization."""
        struct = _abi.Statistics()
        self._handle.call("get_statistics", struct)
        members = struct.members()
        members["scaling"] = _abi.SCALING[struct.scaling]
        members["structural_rank"] = None if struct.structural_rank < 0 else struct.structural_rank
        for name in "kernels", "scaling_reason":
            members[name] = members[name].decode(errors="replace")
        return Statistics(**members)

    def certify(self, *, retries: int | None = None, exact_work: int | None = None) -> Certificate:
        """Proves the inertia of the whole matrix, at the cost of several factorizations.

        `retries` limits the further shifts that are tried, and `exact_work` the products of words
        in exact elimination.
        """
        tries = -1 if retries is None else _arguments.integer("retries", retries, 16)
        work = -1 if exact_work is None else _arguments.integer("exact_work", exact_work)
        proof = Handle("certificate_free")
        self._handle.call_cancellable("certify", tries, work, proof.out)
        self._raise_from_progress()
        return Certificate(proof, self._n)

    def increase_quality(self) -> bool:
        """Makes later factorizations more stable. Returns False if nothing is left to raise."""
        raised = c_int32()
        self._handle.call("increase_quality", byref(raised))
        return bool(raised.value)

    def reset_quality(self) -> None:
        """Undoes every `increase_quality`."""
        self._handle.call("reset_quality")

    def cancel(self) -> None:
        """Makes a factorization that another thread is running raise `CancelledError`."""
        self._handle.cancel()

    def _first(self, layout: Layout, values: Floats, *extra: float) -> None:
        try:
            self._load("factor", layout, values, *extra)
        except BaseException:
            self.close()
            raise

    def _read(self, a: object) -> tuple[Layout, Floats]:
        layout, values = _matrix.read(a)
        if layout.shape != self.shape:
            raise _errors.PatternError(
                f"a has the shape {layout.shape}, but must have {self.shape}"
            )
        return layout, values

    def _refactor(self, a: Any, *extra: float) -> None:
        if not _arguments.is_sparse(a):
            a = _arguments.real_array("a", a)
        with self._handle.turn():
            known = self._layout
            if len(a.shape) == 1:
                if known.source not in ("csc", "csr", "coo"):
                    raise _errors.InputError("values alone need a CSC, CSR or COO matrix to follow")
                layout, values = known, _arguments.vector("a", a, len(known.minor))
            else:
                layout, values = self._read(a)
            if layout is not known and not layout.equals(known):
                symmetry = self._settings.symmetry
                remedy = "factor() takes any pattern"
                layout, values = symmetry.conform(layout, values, symmetry.positions(known), remedy)
            elif self._loaded:
                brief = self._seconds <= _BRIEF_SECONDS
                self._report(self._run("refactor", brief, len(values), values, *extra))
                return
            self._load("factor", layout, values, *extra)

    def _load(self, function: str, layout: Layout, values: Floats, *extra: float) -> None:
        matrix = self._settings.symmetry.describe(layout, values)
        brief = self._n <= _BRIEF_ORDER and function == "factor"
        with self._handle.turn():
            previous, self._layout, self._loaded = self._layout, layout.copy(), False
            try:
                status = self._run(function, brief, matrix, *extra)
            except _REFUSALS:
                self._layout = previous
                raise
            self._loaded = status in (_abi.SUCCESS, _abi.SINGULAR)
            self._report(status)

    def _run(self, function: str, brief: bool, *arguments: object) -> int:
        began = time.perf_counter()
        try:
            status = self._handle.call_cancellable(self._prefix + function, *arguments, brief=brief)
        except _REFUSALS:
            raise
        except BaseException:
            # An interrupted call may have finished or not, and only the library knows which.
            self._read_outcome()
            raise
        self._read_outcome()
        self._raise_from_progress()
        self._seconds = time.perf_counter() - began
        return status

    def _read_outcome(self) -> None:
        outcome = self._outcome
        known = _library.function("get_outcome")(self._handle.token, outcome) == _abi.SUCCESS
        inertia = Inertia(outcome.positive, outcome.negative, outcome.zero)
        whole = known and sum(inertia) == self._n - self._settings.struct.held_count
        self._inertia = inertia if whole else None

    def _raise_from_progress(self) -> None:
        progress = self._settings.progress
        if progress is not None and progress.raised:
            error = progress.raised[0]
            progress.raised.clear()
            raise error

    def _report(self, status: int) -> None:
        outcome = self._outcome
        if status not in (_abi.SUCCESS, _abi.SINGULAR):
            raise failure(status, outcome)
        if outcome.perturbed:
            _errors.warn(
                f"{outcome.perturbed} of the pivots were perturbed, so the inertia is that of a "
                "changed matrix, and solves need refine=True",
                _errors.PerturbedPivotWarning,
            )
        if outcome.uncertain:
            _errors.warn(
                f"rounding hides the sign of {outcome.uncertain} of the pivots, so the inertia may "
                "be wrong; certify() gives what can be proven",
                _errors.UncertainPivotWarning,
            )

    def _summary(self) -> str:
        state = "not factored" if self._inertia is None else f"inertia={tuple(self._inertia)}"
        doubts = self._outcome.uncertain
        return f"n={self._n}, {state}" + (f", uncertain_pivots={doubts}" if doubts else "")


def failure(status: int, outcome: _abi.Outcome | None = None) -> _errors.StirrupError:
    """Returns the exception for an outcome that ends a factorization."""
    column = outcome.failed_column if outcome and outcome.failed_column >= 0 else None
    needed = f", and needs at least {outcome.bytes_needed} bytes" if outcome else ""
    match status:
        case _abi.ZERO_PIVOT:
            return _errors.SingularMatrixError(f"the pivot of column {column} is zero", column)
        case _abi.NOT_POSITIVE_DEFINITE | _abi.NOT_QUASI_DEFINITE:
            kind = "positive " if status == _abi.NOT_POSITIVE_DEFINITE else "quasi-"
            message = f"the matrix is not {kind}definite: the pivot of column {column} fails"
            return _errors.NotDefiniteError(message, column)
        case _abi.OVERFLOW:
            return _errors.FactorOverflowError(
                "an entry of the factors overflowed; scaling may help"
            )
        case _abi.MEMORY_LIMIT:
            return _errors.MemoryLimitError(f"the factorization was refused memory{needed}")
        case _abi.RESERVE_EXCEEDED:
            return _errors.MemoryLimitError("the delayed pivots outgrew reserve_delays")
        case _abi.CANCELLED:
            return _errors.CancelledError("the factorization was cancelled")
        case _abi.DEADLINE_PASSED:
            return _errors.TimeLimitError("the factorization took longer than time_limit")
    return _errors.LibraryError(f"the C library returned the unknown status {status}")
