"""Makes SciPy's objects. SciPy is optional, and is imported only here."""

from __future__ import annotations

import importlib
from collections.abc import Callable
from ctypes import byref, c_int64
from typing import TYPE_CHECKING, Any, cast

import numpy as np

if TYPE_CHECKING:
    from typing import TypeAlias

    from scipy.sparse import csc_array
    from scipy.sparse.linalg import LinearOperator

    from ._arguments import Floats, Indices
    from ._handle import Handle

    Sparse: TypeAlias = csc_array[np.float64]
    Operator: TypeAlias = LinearOperator[np.float64]


def _module(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as cause:
        raise ImportError("this result is a SciPy object, so SciPy must be installed") from cause


def from_coordinates(n: int, rows: Any, columns: Any, values: Floats) -> Sparse:
    """Returns the n × n matrix of those entries that are not zero."""
    kept = values != 0
    entries = values[kept], (rows[kept], columns[kept])
    return cast("Sparse", _module("scipy.sparse").csc_array(entries, shape=(n, n)))


def diagonal(values: Floats) -> Sparse:
    """Returns a diagonal matrix."""
    index = np.arange(len(values))
    return from_coordinates(len(values), index, index, values)


def permutation(order: Indices) -> Sparse:
    """Returns the P for which P @ x is x[order]."""
    n = len(order)
    return from_coordinates(n, np.arange(n), order, np.ones(n))


def triangle(handle: Handle, n: int, capacity: int, function: str, *which: int) -> Sparse:
    """Returns the factor that a C function writes as compressed columns."""
    csc = _module("scipy.sparse").csc_array
    start, rows, values = (
        np.empty(n + 1, np.int32),
        np.empty(capacity, np.int32),
        np.empty(capacity),
    )
    entries = c_int64()
    handle.call(function, *which, capacity, start, rows, values, byref(entries))
    return cast("Sparse", csc((values[: entries.value], rows[: entries.value], start), (n, n)))


def operator(
    n: int, solve: Callable[[Any], Floats], transposed: Callable[[Any], Floats]
) -> Operator:
    """Returns the linear operator of a solve. A complex vector is solved part by part."""

    def extend(real: Callable[[Any], Floats]) -> Callable[[Any], Any]:
        return lambda b: real(b.real) + 1j * real(b.imag) if np.iscomplexobj(b) else real(b)

    result = _module("scipy.sparse.linalg").LinearOperator(
        (n, n),
        matvec=extend(solve),
        matmat=extend(solve),
        rmatvec=extend(transposed),
        rmatmat=extend(transposed),
        dtype=np.float64,
    )
    return cast("Operator", result)
