"""Describes the caller's matrix to C, and compares patterns."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from . import _abi, _arguments
from ._errors import InputError, PatternError

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._arguments import Floats

Triangle = Literal["auto", "lower", "upper", "either", "full"]
_TRIANGLES = ("auto", *_abi.TRIANGLE)
# The sources whose values lie in the order of their attribute `data`.
WITH_DATA = ("csc", "csr", "coo")


class Layout(NamedTuple):
    """Where the values of a matrix lie.

    `major` and `minor` are the starts and indices of CSC or CSR. For every other source they are
    the columns and rows of the entries.
    """

    source: str
    shape: tuple[int, int]
    major: NDArray[Any]
    minor: NDArray[Any]

    def coordinates(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """Returns the row and the column of each entry."""
        if self.source not in ("csc", "csr"):
            return self.minor, self.major
        lengths = np.diff(self.major)
        if self.major[0] != 0 or (lengths < 0).any():
            raise InputError("a.indptr must start at 0 and never decrease")
        lines = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
        return (self.minor, lines) if self.source == "csc" else (lines, self.minor)


class Pattern:
    """A copy of a layout, which outlasts changes to the caller's arrays, such as a sort."""

    def __init__(self, layout: Layout) -> None:
        # A bytearray compares itself with an array in one memcmp.
        self._major, self._minor = bytearray(layout.major.data), bytearray(layout.minor.data)
        self.layout = layout._replace(
            major=np.frombuffer(self._major, layout.major.dtype),
            minor=np.frombuffer(self._minor, layout.minor.dtype),
        )

    def matches(self, source: str, shape: object, major: NDArray[Any], minor: NDArray[Any]) -> bool:
        """Tells whether a layout with these members is this one, byte for byte."""
        known = self.layout
        return (
            source == known.source
            and shape == known.shape
            and major.dtype == known.major.dtype
            and minor.dtype == known.minor.dtype
            and self._major.__eq__(major) is True
            and self._minor.__eq__(minor) is True
        )

    def ready_values(self, a: Any) -> Floats | None:
        """Returns the values of a compressed matrix or a vector, if they fit with no conversion."""
        if type(a) is not np.ndarray:
            source = getattr(a, "format", None)
            if source not in ("csc", "csr") or not self.matches(
                source, a.shape, a.indptr, a.indices
            ):
                return None
            a = a.data
        elif self.layout.source not in WITH_DATA:
            return None
        ready = (
            a.dtype == _arguments.DOUBLE and a.shape == self.layout.minor.shape and a.flags.carray
        )
        return a if ready else None


def read(a: Any) -> tuple[Layout, Floats]:
    """Returns the entries of a matrix. They are the caller's arrays wherever C can read those."""
    sparse = _arguments.is_sparse(a)
    if not sparse:
        a = _arguments.real_array("a", a)
    if len(a.shape) != 2:
        raise InputError(f"a has the shape {a.shape}, but must be a matrix")
    if max(a.shape) > _arguments.INT32_MAX:
        raise InputError(f"a has the shape {a.shape}, which is beyond 32-bit indices")
    source = a.format if sparse else "dense"
    if not sparse:
        minor, major = np.nonzero(a)
        values = a[minor, major]
    elif source in ("csc", "csr"):
        major, lines = a.indptr, a.shape[source == "csc"]
        if len(major) != lines + 1 or not 0 <= major[-1] <= len(a.indices):
            raise InputError("a.indptr does not fit the shape and a.indices")
        minor, values = a.indices[: major[-1]], a.data[: major[-1]]
    else:
        entries = a.tocoo(copy=False)
        major, minor, values = entries.col, entries.row, entries.data
        if len(major) != len(minor):
            raise InputError("a.row and a.col differ in length")
    layout = Layout(source, a.shape, _index_array(major), _index_array(minor))
    return layout, _arguments.vector("a", values, len(minor))


def _index_array(a: NDArray[Any]) -> NDArray[Any]:
    return _arguments.contiguous(a, np.int32 if a.dtype == np.int32 else np.int64)


def describe(layout: Layout, values: Floats | None) -> _abi.Matrix:
    """Returns the struct for a general matrix, or for a pattern."""
    rows, columns = layout.shape
    matrix = _abi.Matrix(n=rows, columns=columns, entries=len(layout.minor))
    if layout.source == "csc":
        arrays = {"row": layout.minor, "start": layout.major}
    else:
        arrays = dict(zip(("row", "column"), layout.coordinates(), strict=True))
    for name, array in arrays.items():
        setattr(matrix, name if array.dtype == np.int32 else f"{name}64", array.ctypes.data)
    if values is not None:
        matrix.value = values.ctypes.data
    matrix.kept += [arrays, values]
    return matrix


def read_square(a: object) -> tuple[Layout, Floats]:
    """Does `read` for a square matrix."""
    layout, values = read(a)
    if layout.shape[0] != layout.shape[1]:
        raise InputError(f"a has the shape {layout.shape}, but must be square")
    return layout, values


class Symmetry:
    """How entries stand for a symmetric matrix."""

    def __init__(self, triangle: Triangle, tolerance: float | None) -> None:
        self._triangle = _TRIANGLES[_arguments.choice("triangle", triangle, _TRIANGLES)]
        # To C, 0 is the default and a negative tolerance demands equality.
        self._tolerance = (
            0.0 if tolerance is None else _arguments.real("symmetry_tolerance", tolerance) or -1.0
        )

    def describe(self, layout: Layout, values: Floats | None) -> _abi.Matrix:
        """Returns the struct for a symmetric matrix, or for its pattern."""
        matrix = describe(layout, values)
        triangle = self._triangle
        if triangle == "auto":
            rows, columns = layout.coordinates()
            triangle = "full" if (rows > columns).any() and (rows < columns).any() else "either"
        elif triangle in ("lower", "upper"):
            # Leniency drops the other triangle, and would drop indices out of range with it.
            for name, array in zip(("row", "column"), layout.coordinates(), strict=True):
                _arguments.check_range(name, array, layout.shape[0])
            matrix.lenient = 1
        matrix.triangle = _abi.TRIANGLE.index(triangle)
        matrix.symmetry_tolerance = self._tolerance
        return matrix

    def positions(self, layout: Layout) -> NDArray[np.int64]:
        """Returns the pattern, as the sorted values of n·column + row in the lower triangle."""
        rows, columns = (array.astype(np.int64) for array in layout.coordinates())
        for name, array in (("row", rows), ("column", columns)):
            _arguments.check_range(name, array, layout.shape[0])
        keys = np.minimum(rows, columns) * layout.shape[0] + np.maximum(rows, columns)
        if self._triangle in ("lower", "upper"):
            keys = keys[rows >= columns if self._triangle == "lower" else rows <= columns]
        keys.sort()
        distinct: NDArray[np.int64] = keys[np.diff(keys, prepend=-1) != 0]
        return distinct

    def conform(
        self, layout: Layout, values: Floats, pattern: NDArray[np.int64], remedy: str
    ) -> tuple[Layout, Floats]:
        """Returns the matrix with exactly that pattern, or says how it differs.

        A dense array stores its zeros too, so it gets the entries that its nonzeros lack.
        """
        n = layout.shape[0]
        found = self.positions(layout)
        extra = np.setdiff1d(found, pattern, assume_unique=True)
        missing = np.setdiff1d(pattern, found, assume_unique=True)
        if len(extra) or (len(missing) and layout.source != "dense"):
            differing, verb = (extra, "adds") if len(extra) else (missing, "lacks")
            column, row = divmod(int(differing[0]), n)
            others = f" and {len(differing) - 1} more" if len(differing) > 1 else ""
            raise PatternError(
                f"the pattern has changed: a {verb} the entry ({row}, {column}){others}; {remedy}"
            )
        if not len(missing):
            return layout, values
        columns, rows = np.divmod(missing, n)
        if self._triangle != "lower" and (
            self._triangle == "upper" or (layout.minor < layout.major).any()
        ):
            rows, columns = columns, rows
        padded = layout._replace(
            major=np.append(layout.major, columns), minor=np.append(layout.minor, rows)
        )
        return padded, np.append(values, np.zeros(len(missing)))
