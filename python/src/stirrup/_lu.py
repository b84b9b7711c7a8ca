"""The LU factorization of a basis whose columns are replaced one at a time."""

from __future__ import annotations

from ctypes import byref, c_int32
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _abi, _arguments, _library, _matrix, _refinement, _scipy
from ._errors import InputError, SingularMatrixError, StateError, UncertainPivotWarning, warn
from ._factorization import failure
from ._handle import Handle, Resource
from ._options import LUOptions, lu_struct
from ._results import LUStatistics, Refinement

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

    from ._arguments import Floats, Indices, MatrixLike
    from ._matrix import Layout


class LU(Resource):
    """The factorization P·R·B·C·Q = L·U of a square matrix B. `lu` makes one.

    R and C are diagonal scalings, and P and Q permutations. They, L and U can be read only while
    there has been no update. The positions of B's columns are called slots.
    """

    def __init__(
        self, layout: Layout, values: Floats, basis: ArrayLike | None, options: _abi.LuOptions
    ) -> None:
        self._handle = Handle("lu_free")
        self._n = layout.shape[0]
        self._rank: int | None = None
        _library.call("lu_create", options, self._handle.out)
        self._factor(layout, values, basis)

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of B, which never changes."""
        return self._n, self._n

    @property
    def rank(self) -> int:
        """The rank of B. Solves and updates need it to be n; see `repair`."""
        with self._handle.turn():
            if self._rank is None:
                raise StateError("there is no factorization, because the last one failed")
            return self._rank

    @property
    def refactor_pays(self) -> bool:
        """Whether the updates have slowed the solves by more than `refactor` would cost."""
        return bool(self._info().refactor_pays)

    @property
    def statistics(self) -> LUStatistics:
        """The size of the factors, and how they were made."""
        info = self._info()
        return LUStatistics(
            rank=info.rank,
            uncertain_pivots=info.uncertain,
            updates=info.updates,
            factor_entries=info.factor_entries,
            method=_abi.LU[info.method],
            scaling=_abi.LU_SCALING[info.scaling],
            bytes=info.bytes,
        )

    def ftran(self, a: MatrixLike, *, refine: bool = False) -> Floats:
        """Returns x with B·x = a, in a new array. `a` is (n,) or (n, k)."""
        return self._solve("lu_ftran", a, refine)

    def btran(self, a: MatrixLike, *, refine: bool = False) -> Floats:
        """Returns x with Bᵀ·x = a, in a new array. `a` is (n,) or (n, k)."""
        return self._solve("lu_btran", a, refine)

    def solve(self, b: MatrixLike, *, refine: bool = False) -> Floats:
        """Does `ftran`, under the name that it has for every other factorization."""
        return self.ftran(b, refine=refine)

    def solve_refined(
        self,
        b: MatrixLike,
        *,
        transposed: bool = False,
        max_steps: int = _refinement.MAX_STEPS,
        target: float = _refinement.TARGET,
    ) -> tuple[Floats, Refinement]:
        """Does `LDL.solve_refined` with B, or with Bᵀ."""
        request = _refinement.request(max_steps, target)
        x = self._in_place("lu_btran" if transposed else "lu_ftran", b, request)
        return x, _refinement.report(request)

    def ftran_sparse(self, values: ArrayLike, rows: ArrayLike) -> tuple[Floats, Indices]:
        """Does `ftran` on the values at distinct rows. Returns values and slots, in any order."""
        return self._solve_sparse("lu_ftran_sparse", values, rows)

    def btran_sparse(self, values: ArrayLike, slots: ArrayLike) -> tuple[Floats, Indices]:
        """Does `btran` on the values at distinct slots. Returns values and rows, in any order."""
        return self._solve_sparse("lu_btran_sparse", values, slots)

    def as_linear_operator(self) -> _scipy.Operator:
        """Returns B⁻¹ as a SciPy `LinearOperator`."""
        return _scipy.operator(self._n, self.ftran, self.btran)

    def update(self, slot: int, column: MatrixLike, rows: ArrayLike | None = None) -> None:
        """Replaces the column in a slot. It factors afresh if an update would be inaccurate.

        `column` is dense or a SciPy sparse column, or holds the values at `rows`. A column that
        would make B singular raises `SingularMatrixError`, and changes nothing. Only if that shows
        in the fresh factorization is the column in B afterwards, with `rank` below n.
        """
        arguments = self._column(slot, column, rows)
        with self._handle.turn():
            self._require_full_rank()
            status = self._handle.call("lu_update", *arguments)
            if status == _abi.NEEDS_REFACTOR:
                self._run("lu_replace", *arguments)
                self._require_full_rank()
            elif status == _abi.SINGULAR:
                raise SingularMatrixError(f"this column in slot {slot} makes B singular", slot)

    def replace(self, slot: int, column: MatrixLike, rows: ArrayLike | None = None) -> None:
        """Puts a column in a slot whatever the rank becomes, and factors afresh."""
        self._run("lu_replace", *self._column(slot, column, rows))

    def refactor(self, a: MatrixLike | None = None, basis: ArrayLike | None = None) -> None:
        """Factors the current B afresh, or another of the same order, given as to `lu`."""
        if a is not None:
            self._factor(*_matrix.read(a), basis)
        elif basis is not None:
            raise InputError("basis needs the matrix a, of which no copy is kept")
        else:
            self._run("lu_refactor")

    def deficiency(self) -> tuple[Indices, Indices]:
        """Returns the slots whose columns depend on the others, and the rows without a pivot."""
        with self._handle.turn():
            slots, rows = np.empty((2, self._n - self.rank), np.int32)
            if len(slots):
                self._handle.call("lu_deficiency", slots, rows)
        return slots, rows

    def repair(self) -> tuple[Indices, Indices]:
        """Gives each slot of `deficiency` the unit vector of its row, and returns those two."""
        with self._handle.turn():
            slots, rows = self.deficiency()
            if len(slots):
                self._run("lu_repair")
        return slots, rows

    @property
    def L(self) -> _scipy.Sparse:
        """L with its unit diagonal, as a SciPy CSC array."""
        return self._triangle(0)

    @property
    def U(self) -> _scipy.Sparse:
        """U as a SciPy CSC array."""
        return self._triangle(1)

    @property
    def P(self) -> _scipy.Sparse:
        """P as a SciPy CSC array."""
        return _scipy.permutation(self._enquire(0, np.int32))

    @property
    def Q(self) -> _scipy.Sparse:
        """Q as a SciPy CSC array."""
        return _scipy.permutation(np.argsort(self._enquire(1, np.int32)).astype(np.int32))

    @property
    def R(self) -> _scipy.Sparse:
        """R as a SciPy CSC array."""
        return _scipy.diagonal(self._enquire(2, np.float64))

    @property
    def C(self) -> _scipy.Sparse:
        """C as a SciPy CSC array."""
        return _scipy.diagonal(self._enquire(3, np.float64))

    def _enquire(self, position: int, dtype: type) -> Any:
        arrays: list[Any] = [None] * 4
        arrays[position] = np.empty(self._n, dtype)
        self._handle.call("lu_enquire", *arrays)
        return arrays[position]

    def _triangle(self, upper: int) -> _scipy.Sparse:
        with self._handle.turn():
            capacity = self._info().factor_entries + self._n
            return _scipy.triangle(self._handle, self._n, capacity, "lu_triangle", upper)

    def _info(self) -> _abi.LuInfo:
        info = _abi.LuInfo()
        self._handle.call("lu_get_info", info)
        return info

    def _factor(self, layout: Layout, values: Floats, basis: ArrayLike | None) -> None:
        rows, columns = layout.shape
        if rows != self._n or columns < rows or (basis is None and columns != rows):
            more = "" if basis is None else " or more columns"
            raise InputError(f"a has the shape {layout.shape}, but must have {self.shape}{more}")
        if basis is not None:
            basis = _arguments.indices("basis", basis, columns)
            if len(basis) != rows:
                raise InputError(f"basis names {len(basis)} columns, but a has {rows} rows")
        self._run("lu_factor", _matrix.describe(layout, values), basis)

    def _run(self, function: str, *arguments: object) -> None:
        with self._handle.turn():
            _library.start()
            try:
                status = self._handle.call(function, *arguments)
            except KeyboardInterrupt:
                # Python raises it once the call has returned, so the factors are new.
                self._rank = self._info().rank
                raise
            if status not in (_abi.SUCCESS, _abi.SINGULAR):
                self._rank = None
                raise failure(status)
            info = self._info()
            self._rank = info.rank
        if info.uncertain and function != "lu_repair":
            warn(
                f"rounding cannot tell {info.uncertain} of the pivots from zero, so the rank may "
                "be wrong",
                UncertainPivotWarning,
            )

    def _require_full_rank(self) -> None:
        if self._rank != self._n:
            raise SingularMatrixError(
                f"B is singular, with rank {self.rank} of {self._n}; repair() makes it usable"
            )

    def _solve(self, function: str, a: object, refine: bool) -> Floats:
        request = _refinement.request() if refine else None
        x = self._in_place(function, a, request)
        if request is not None:
            _refinement.warn_if_inaccurate(_refinement.report(request))
        return x

    def _in_place(self, function: str, a: object, request: _abi.Refinement | None) -> Floats:
        x = _arguments.columns("the right-hand side", a, self._n)
        self._require_full_rank()
        self._handle.call(function, _arguments.column_count(x), x, self._n, request)
        return x

    def _solve_sparse(self, function: str, values: object, at: object) -> tuple[Floats, Indices]:
        given = _arguments.indices("indices", at, self._n)
        count = c_int32(len(given))
        room = max(self._n, len(given))
        index, x = np.empty(room, np.int32), np.empty(room)
        index[: len(given)] = given
        x[: len(given)] = _arguments.vector("values", values, len(given))
        self._require_full_rank()
        self._handle.call(function, byref(count), index, x)
        return x[: count.value].copy(), index[: count.value].copy()

    def _column(self, slot: int, column: object, rows: object) -> tuple[object, ...]:
        slot = _arguments.integer("slot", slot, self._n - 1)
        if rows is not None:
            index = _arguments.indices("rows", rows, self._n)
            return slot, len(index), index, _arguments.vector("column", column, len(index))
        dense = _arguments.real_array("column", column)
        if dense.shape == (self._n, 1):
            dense = dense[:, 0]
        return slot, self._n, None, _arguments.vector("column", dense, self._n)

    def _summary(self) -> str:
        if self._rank is None:
            return f"n={self._n}, not factored"
        return f"n={self._n}, rank={self._rank}, updates={self._info().updates}"


def lu(a: MatrixLike, basis: ArrayLike | None = None, **options: Unpack[LUOptions]) -> LU:
    """Factors a square matrix that need not be symmetric, so that its columns can be replaced.

    Parameters
    ----------
    a : sparse array or matrix, or array_like
        The matrix B, or one with more columns if `basis` is given. A singular B is no error until
        it is solved with.
    basis : array_like of int, optional
        The column of `a` that each slot holds.
    **options
        See `LUOptions`. For a general linear system, pass scaling="matching" and refine.

    Examples
    --------
    >>> f = stirrup.lu([[2, 1], [0, 1]])
    >>> f.update(1, [0, 4])
    >>> f.ftran([2, 4])
    array([1., 1.])
    """
    return LU(*_matrix.read(a), basis, lu_struct(options))
