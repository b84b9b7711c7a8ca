"""Many small systems of one pattern."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from . import _abi, _arguments, _errors, _library, _matrix
from ._handle import Handle, Resource
from ._options import Options, Settings

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray
    from typing_extensions import Unpack

    from ._arguments import Floats, Indices, MatrixLike
    from ._matrix import Layout

# The name of each way in which a system can end, at the index that is its value in C.
_STATUS = np.array(_abi.OUTCOMES)


class Batch(Resource):
    """Factors and solves systems of one pattern, with one in each vector lane. `batch` makes one.

    One system's failure raises nothing: read `status`.
    """

    def __init__(self, layout: Layout, values: Floats, capacity: int, settings: Settings) -> None:
        self._handle = Handle("batch_free")
        self._layout = _matrix.Pattern(layout).layout
        self._capacity = capacity
        self._n = layout.shape[0]
        typical = settings.symmetry.describe(layout, values)
        _library.call("batch_create", typical, capacity, settings.struct, None, self._handle.out)

    def warm_up(self) -> None:
        """Waits until the vector kernels are compiled. No result changes."""
        self._handle.call("batch_warm_up")

    def factor(self, values: ArrayLike) -> int:
        """Factors k systems, and returns how many have a status other than "success".

        `values` has the shape (k, nnz), and each row replaces the `data` of the typical matrix. If
        that was dense, `values` has the shape (k, n, n), with no nonzero where that had a zero.
        """
        rows = _arguments.contiguous(self._rows(values).T, np.float64)
        with self._handle.turn():
            self._handle.call("batch_factor", rows.shape[1], rows, rows.shape[0])
            info = self._info()
            if info.dropped_out:
                self._warn_of_doubts(info.count)
            return int(info.failures)

    def solve(self, b: ArrayLike) -> Floats:
        """Returns the (k, n) solutions, unrefined, for one row of `b` each or one `b` for all.

        A system that has no factorization gets NaN, and a singular one 0 at its zero pivots.
        """
        given = _arguments.real_array("b", b)
        with self._handle.turn():
            x = np.empty((self._info().count, self._n))
            if given.shape not in (x.shape, x.shape[1:]):
                raise _errors.InputError(
                    f"b has the shape {given.shape}, but must have {x.shape} or {x.shape[1:]}"
                )
            x[:] = given
            self._handle.call("batch_solve", x, self._n, x, self._n)
        return x

    @property
    def status(self) -> NDArray[np.str_]:
        """How each system ended, such as "success", "singular" or "not_positive_definite"."""
        with self._handle.turn():
            codes = np.empty(self._info().count, np.int32)
            self._handle.call("batch_outcomes", codes, None, None, None)
        return _STATUS[codes]

    @property
    def inertia(self) -> Indices:
        """A row of positive, negative and zero for each system; all 0 if it has no factors."""
        with self._handle.turn():
            counts = np.empty((self._info().count, 3), np.int32)
            self._handle.call("batch_outcomes", None, counts, None, None)
        return counts

    @property
    def dropped_out(self) -> int:
        """How many systems needed other pivots than the typical matrix, and were slower for it."""
        return int(self._info().dropped_out)

    def _rows(self, values: ArrayLike) -> Floats:
        array, layout = _arguments.real_array("values", values), self._layout
        shape = layout.shape if layout.source == "dense" else layout.minor.shape
        if array.shape[1:] != shape or len(array) > self._capacity:
            raise _errors.InputError(
                f"values has the shape {array.shape}, but must hold up to {self._capacity} "
                f"arrays of the shape {shape}"
            )
        if layout.source != "dense":
            return array
        rows: Floats = array[:, layout.minor, layout.major]
        outside = np.count_nonzero(array, axis=(1, 2)) != np.count_nonzero(rows, axis=1)
        if outside.any():
            raise _errors.PatternError(
                f"system {outside.argmax()} has a nonzero where the typical matrix has a zero"
            )
        return rows

    def _warn_of_doubts(self, count: int) -> None:
        perturbed, uncertain = np.empty((2, count), np.int32)
        self._handle.call("batch_outcomes", None, None, perturbed, uncertain)
        for pivots, cause, category in (
            (perturbed, "pivots were perturbed", _errors.PerturbedPivotWarning),
            (uncertain, "rounding hides the sign of a pivot", _errors.UncertainPivotWarning),
        ):
            if pivots.any():
                systems = np.flatnonzero(pivots)
                _errors.warn(
                    f"{cause} in the systems {systems}, whose inertia may be wrong", category
                )

    def _info(self) -> _abi.BatchInfo:
        info = _abi.BatchInfo()
        self._handle.call("batch_get_info", info)
        return info

    def _summary(self) -> str:
        return f"n={self._n}, capacity={self._capacity}"


def batch(typical: MatrixLike, capacity: int, **options: Unpack[Options]) -> Batch:
    """Prepares for up to `capacity` small symmetric systems with the pattern of `typical`.

    `typical` is dense, CSC, CSR or COO, and its values decide the expected pivots. It and the
    options are as for `ldl`, but `time_limit` and `progress` are not used.

    Examples
    --------
    >>> systems = stirrup.batch([[2, 1], [1, -1]], 8)
    >>> systems.factor([[[2, 1], [1, -1]], [[1, 1], [1, 1]]])
    1
    >>> systems.status.tolist()
    ['success', 'singular']
    """
    layout, values = _matrix.read_square(typical)
    if layout.source not in ("dense", *_matrix.WITH_DATA):
        raise _errors.InputError("typical must be dense, or a CSC, CSR or COO matrix")
    capacity = _arguments.integer("capacity", capacity, _arguments.INT32_MAX)
    return Batch(layout, values, capacity, Settings(options))
