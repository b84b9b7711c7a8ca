"""What `LDL`, `Schur` and `KKT` share: giving a solver its matrices, and reading the outcome."""

from __future__ import annotations

from ctypes import byref, c_double, c_int32, c_int64
from functools import partial
from time import perf_counter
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


class Factorization(Resource):
    """A solver of the C library, with the matrix that it was given last."""

    # What the C functions factor, refactor and warm_up start with.
    _prefix = ""

    def __init__(self, layout: Layout, settings: Settings) -> None:
        self._handle = Handle("solver_free")
        self._settings = settings
        self._n = layout.shape[0]
        self._pattern = _matrix.Pattern(layout)
        # Whether the solver is known to have that layout, so that values alone will do.
        self._loaded = False
        # Whether the next call of refactor is expected to be brief.
        self._brief = False
        self._outcome = _abi.Outcome()
        self._get_outcome = partial(
            _library.unconverted("get_outcome"), self._handle.token, byref(self._outcome)
        )
        self._refactor_values = _library.unconverted(self._prefix + "refactor")

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of the matrix, which never changes."""
        return self._n, self._n

    @property
    def inertia(self) -> Inertia:
        """The numbers of positive, negative and zero eigenvalues."""
        with self._handle.turn():
            _library.check(self._get_outcome())
            inertia = self._known_inertia()
        if inertia is None:
            raise _errors.StateError("there is no factorization, because the last one failed")
        return inertia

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

    def _refactor(self, a: Any, *extra: c_double) -> None:
        with self._handle.turn():
            values = self._pattern.ready_values(a) if self._brief else None
            if values is None:
                self._refactor_any(a, *extra)
                return
            # A small factorization takes less time than the general checks, so this skips them.
            began = perf_counter()
            count, data = c_int64(len(values)), _library.pointer_to(values)
            try:
                status = _library.check(
                    self._refactor_values(self._handle.token, count, data, *extra)
                )
            finally:
                self._get_outcome()
            self._brief = perf_counter() - began <= _BRIEF_SECONDS
            self._report(status)

    def _refactor_any(self, a: Any, *extra: c_double) -> None:
        known = self._pattern.layout
        if not _arguments.is_sparse(a):
            a = _arguments.real_array("a", a)
        if len(a.shape) != 1:
            layout, values = self._read(a)
        elif known.source in _matrix.WITH_DATA:
            layout, values = known, _arguments.vector("a", a, len(known.minor))
        else:
            raise _errors.InputError("values alone need a CSC, CSR or COO matrix to follow")
        if not self._pattern.matches(*layout):
            symmetry = self._settings.symmetry
            remedy = "factor() takes any pattern"
            layout, values = symmetry.conform(layout, values, symmetry.positions(known), remedy)
        elif self._loaded:
            self._report(self._run("refactor", self._brief, len(values), values, *extra))
            return
        self._load("factor", layout, values, *extra)

    def _load(self, function: str, layout: Layout, values: Floats, *extra: object) -> None:
        matrix = self._settings.symmetry.describe(layout, values)
        brief = self._n <= _BRIEF_ORDER and function == "factor"
        with self._handle.turn():
            previous = self._pattern
            if not previous.matches(*layout):
                self._pattern = _matrix.Pattern(layout)
            self._loaded = self._brief = False
            try:
                status = self._run(function, brief, matrix, *extra)
            except (_errors.InputError, _errors.StateError):
                self._pattern = previous
                raise
            self._report(status)

    def _run(self, function: str, brief: bool, *arguments: object) -> int:
        began = perf_counter()
        try:
            status = self._handle.call_cancellable(self._prefix + function, *arguments, brief=brief)
        finally:
            # An interrupted call may have finished or not, and only the library knows which.
            self._get_outcome()
        self._raise_from_progress()
        if status in (_abi.SUCCESS, _abi.SINGULAR):
            self._loaded = True
            # A callback needs the general path, which passes its exceptions on.
            self._brief = perf_counter() - began <= _BRIEF_SECONDS and not self._settings.progress
        return status

    def _known_inertia(self) -> Inertia | None:
        inertia = Inertia(self._outcome.positive, self._outcome.negative, self._outcome.zero)
        return inertia if sum(inertia) == self._n - self._settings.struct.held_count else None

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
        inertia = self._known_inertia()
        state = "not factored" if inertia is None else f"inertia={tuple(inertia)}"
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
