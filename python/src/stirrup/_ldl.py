"""The factorization of a symmetric matrix."""

from __future__ import annotations

from ctypes import byref, c_double, c_int64, create_string_buffer
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import _abi, _arguments, _library, _matrix, _scipy
from ._analysis import Analysis
from ._changes import ChangedSystem
from ._errors import InputError, InputTypeError, SingularMatrixError
from ._factorization import Factorization
from ._handle import Handle
from ._options import Options, Settings
from ._results import LogDeterminant
from ._solves import Solves

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

    from ._arguments import Floats, Indices, MatrixLike
    from ._matrix import Layout


class PlainFactorization(Factorization):
    """A factorization without shifts, of the whole matrix or of its leading block."""

    def __init__(
        self, layout: Layout, values: Floats, settings: Settings, analysis: Analysis | None = None
    ) -> None:
        super().__init__(layout, settings)
        if analysis is None:
            _library.call("solver_create", settings.struct, None, self._handle.out)
        else:
            with analysis._handle.turn():
                layout, values = analysis._conform(layout, values, settings.symmetry)
                token = analysis._handle.token
                _library.call("solver_create", settings.struct, token, self._handle.out)
        self._first(layout, values)

    def refactor(self, a: MatrixLike) -> None:
        """Factors new values on the same pattern, with the analysis and memory of the last time.

        `a` is a matrix in any format, or a vector that replaces the `data` of the last one. A
        changed pattern raises `PatternError`. After any `InputError` the old factors remain.
        """
        self._refactor(a)

    def factor(self, a: MatrixLike) -> None:
        """Factors another matrix of the same shape, and analyzes it if its pattern is new."""
        self._load("factor", *self._read(a))

    def warm_up(self, a: MatrixLike, seconds: float = 10.0) -> None:
        """Does `factor`, after running its code until that is compiled or the time is up."""
        self._load("warm_up", *self._read(a), _arguments.real("seconds", seconds))

    def slogdet(self) -> LogDeterminant:
        """Returns the sign of the determinant, and the logarithm of its magnitude."""
        sign, logarithm = c_double(), c_double()
        self._handle.call("log_determinant", byref(sign), byref(logarithm))
        return LogDeterminant(sign.value, logarithm.value)

    def analysis(self) -> Analysis:
        """Returns the analysis that the factorization used."""
        handle = Handle("analysis_free")
        with self._handle.turn():
            self._handle.call("solver_analysis", handle.out)
            return Analysis(handle, self._pattern, self._settings.symmetry)

    def profile(self) -> dict[str, Any]:
        """Returns where the time went, if the option `profile` is on. Times are nanoseconds.

        The keys are "phases", "front_sizes", "tasks", "tasks_run", "steals" and "locks".
        """
        import json

        length = c_int64()
        with self._handle.turn():
            self._handle.call("profile", None, 0, byref(length))
            text = create_string_buffer(length.value + 1)
            self._handle.call("profile", text, len(text), byref(length))
        return dict(json.loads(text.value))


class LDL(PlainFactorization, Solves):
    """The factorization P·S·A·S·Pᵀ = L·D·Lᵀ of a symmetric matrix. `ldl` makes one.

    S is a diagonal scaling, P a permutation, L unit lower triangular, and D has blocks of 1×1 and
    2×2. Each property that gives a factor copies it out anew. Threads that share the object take
    turns; see `workspace`.
    """

    def __init__(
        self, layout: Layout, values: Floats, settings: Settings, analysis: Analysis | None
    ) -> None:
        super().__init__(layout, values, settings, analysis)
        self._prepare_solves(settings.progress is not None)

    @property
    def rank(self) -> int:
        """The number of pivots that are not zero."""
        return self._n - self.inertia.zero

    def condition(self) -> float:
        """Estimates the condition number in the 1-norm from below, in at most twelve solves."""
        estimate = c_double()
        self._handle.call("condition", byref(estimate))
        return estimate.value

    def null_space(self) -> Floats:
        """Returns a basis of the null space, of the shape (n, zero). It is not orthogonal."""
        with self._handle.turn():
            basis = np.empty((self._n, self.inertia.zero), order="F")
            self._handle.call("null_space", basis.shape[1], basis, self._n)
        return basis

    def solve_part(
        self, part: Literal["lower", "diagonal", "upper", "diagonal_upper"], b: MatrixLike
    ) -> Floats:
        """Solves with one part of the factorization. The first three in a row make a whole solve.

        "lower" solves L·x = P·S·b, "diagonal" D·x = b, "upper" Lᵀ·P·S⁻¹·x = b, and
        "diagonal_upper" D·Lᵀ·P·S⁻¹·x = b.
        """
        return self._in_place("solve_part", b, before=(_arguments.choice("part", part, _abi.PART),))

    def solve_sparse(
        self,
        b: MatrixLike,
        indices: ArrayLike | None = None,
        *,
        components: ArrayLike | None = None,
    ) -> Floats:
        """Returns x, or only its `components`, from the fronts that b reaches and they need.

        `b` is one vector, dense or sparse, or holds the values at `indices`.
        """
        values, places = _arguments.sparse_vector("b", b, indices, self._n)
        wanted = (
            None if components is None else _arguments.indices("components", components, self._n)
        )
        x = np.empty(self._n if wanted is None else len(wanted))
        with self._handle.turn():
            self._handle.call("solve_sparse", len(places), places, values, len(x), wanted, x)
            zeros = self._outcome.zero
        self._warn_if_singular(zeros)
        return x

    def inverse_diagonal(self) -> Floats:
        """Returns the diagonal of A⁻¹, for about twice the flops of the factorization."""
        diagonal = np.empty(self._n)
        self._call_regular("inverse_diagonal", diagonal)
        return diagonal

    def inverse_entries(self, rows: ArrayLike, columns: ArrayLike) -> Floats:
        """Returns the entries of A⁻¹ at (rows[k], columns[k]).

        All those on the pattern of L + Lᵀ, which includes that of A, together cost no more than the
        diagonal. Each other one costs a sparse solve.
        """
        i = _arguments.indices("rows", rows, self._n)
        j = _arguments.indices("columns", columns, self._n)
        if len(i) != len(j):
            raise InputError(f"there are {len(i)} rows, but {len(j)} columns")
        values = np.empty(len(i))
        self._call_regular("inverse_entries", len(i), i, j, values)
        return values

    def _call_regular(self, function: str, *arguments: object) -> None:
        with self._handle.turn():
            if self._outcome.zero:
                raise SingularMatrixError(f"a is singular, with rank {self.rank} of {self._n}")
            self._handle.call(function, *arguments)

    def changed(self, extra: int = 0, capacity: int = 32) -> ChangedSystem:
        """Returns a system that starts as A, and changes without a new factorization.

        It has `extra` indices after A's for rows that are added, and holds `capacity` changes.
        """
        extra = _arguments.integer("extra", extra, _arguments.INT32_MAX)
        capacity = _arguments.integer("capacity", capacity, _arguments.INT32_MAX)
        handle = Handle("solver_free")
        self._call_regular("changed_create", extra, capacity, handle.out)
        return ChangedSystem(handle, self, self._n + extra)

    def workspace(self) -> Workspace:
        """Returns an object with which one thread can solve while others do, each with its own."""
        return Workspace(self)

    @property
    def permutation(self) -> Indices:
        """The variable of each pivot, so that P @ x is x[permutation]."""
        order = np.empty(self._n, np.int32)
        self._handle.call("enquire", order, None, None, None)
        return order

    @property
    def scaling(self) -> Floats:
        """The diagonal of S."""
        factors = np.empty(self._n)
        self._handle.call("enquire", None, None, None, factors)
        return factors

    def diagonals(self) -> tuple[Floats, Floats]:
        """Returns the n entries of D's diagonal, and the n − 1 below it."""
        diagonal, below = np.empty(self._n), np.empty(self._n)
        self._handle.call("enquire", None, diagonal, below, None)
        return diagonal, below[:-1]

    def replace_diagonals(self, diagonal: ArrayLike, below: ArrayLike) -> None:
        """Replaces D until the next factorization, as a modified Newton method does.

        Solves, the inertia and the determinant follow. Refinement still corrects against A.
        """
        diagonal = _arguments.vector("diagonal", diagonal, self._n)
        below = np.append(_arguments.vector("below", below, max(self._n - 1, 0)), 0.0)
        with self._handle.turn():
            self._handle.call("alter", diagonal, below)
            self._handle.call("get_outcome", self._outcome)

    @property
    def L(self) -> _scipy.Sparse:
        """L with its unit diagonal, as a SciPy CSC array."""
        with self._handle.turn():
            capacity = self.statistics.factor_entries + self._n
            return _scipy.triangle(self._handle, self._n, capacity, "lower")

    @property
    def D(self) -> _scipy.Sparse:
        """D as a SciPy CSC array."""
        diagonal, below = self.diagonals()
        k = np.arange(self._n)
        rows, columns = np.concatenate([k, k[1:], k[:-1]]), np.concatenate([k, k[:-1], k[1:]])
        values = np.concatenate([diagonal, below, below])
        return _scipy.from_coordinates(self._n, rows, columns, values)

    @property
    def P(self) -> _scipy.Sparse:
        """P as a SciPy CSC array."""
        return _scipy.permutation(self.permutation)

    @property
    def S(self) -> _scipy.Sparse:
        """S as a SciPy CSC array."""
        return _scipy.diagonal(self.scaling)


class Workspace(Solves):
    """Solves with the current factors of an `LDL`, while other workspaces do.

    If a solve overlaps with a call on the `LDL` itself, the later one raises `StateError`.
    """

    def __init__(self, factorization: LDL) -> None:
        self._handle = Handle("solver_free")
        self._factorization = factorization
        self._n = factorization._n
        self._outcome = factorization._outcome
        factorization._handle.call("workspace_create", self._handle.out)
        self._prepare_solves(has_callback=False)

    def _summary(self) -> str:
        return f"for {self._factorization!r}"


def ldl(a: MatrixLike, *, analysis: Analysis | None = None, **options: Unpack[Options]) -> LDL:
    """Factors a real symmetric matrix, which may be indefinite or singular.

    Parameters
    ----------
    a : sparse array or matrix, or array_like
        Both triangles, or only one: a triangular matrix stands for the symmetric one. Repeated
        entries are summed. It is not changed, and no reference to it is kept.
    analysis : Analysis, optional
        The analysis of this pattern, if there is one already.
    **options
        See `Options`.

    Raises
    ------
    InputError
        If `a` is not square, real, finite and symmetric.

    Warns
    -----
    UncertainPivotWarning, PerturbedPivotWarning
        If the inertia may not be that of `a`.

    Examples
    --------
    >>> f = stirrup.ldl([[0, 1], [1, 1]])
    >>> f.inertia
    Inertia(positive=1, negative=1, zero=0)
    >>> f.solve([1, 2])
    array([1., 1.])
    """
    if analysis is not None and not isinstance(analysis, Analysis):
        raise InputTypeError(f"analysis is {analysis!r}, but must come from stirrup.analyze")
    return LDL(*_matrix.read_square(a), Settings(options), analysis)


def spsolve(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> Floats:
    """Returns the refined solution of a symmetric system, in the shape of `b`.

    `a` and the options are as for `ldl`, so a triangular matrix stands for the symmetric one. A
    singular matrix raises `SingularMatrixError`.

    Examples
    --------
    >>> stirrup.spsolve([[0, 1], [1, 1]], [1, 2])
    array([1., 1.])
    """
    layout, values = _matrix.read_square(a)
    b = _arguments.columns("b", b, layout.shape[0])
    with LDL(layout, values, Settings(options), None) as f:
        if f.inertia.zero:
            raise SingularMatrixError(
                f"a is singular, with rank {f.rank} of {f.shape[0]}; ldl(a).solve(b) gives one "
                "solution if there are any"
            )
        return f.solve(b, refine=True)
