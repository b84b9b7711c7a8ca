"""Checks numbers, names and dense arrays, and converts them to what C takes.

C trusts the lengths that it is told, and ctypes wraps an integer that is too large. So lengths and
ranges are checked here. Whether values are finite is left to the library, which reads them anyway.
"""

from __future__ import annotations

import numbers
import sys
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import InputError, InputTypeError

if TYPE_CHECKING:
    from typing import TypeAlias

    from numpy.typing import ArrayLike, NDArray
    from scipy.sparse import sparray, spmatrix

    Floats: TypeAlias = NDArray[np.float64]
    Indices: TypeAlias = NDArray[np.int32]
    MatrixLike: TypeAlias = ArrayLike | sparray[Any, Any] | spmatrix[Any]

DOUBLE = np.dtype(np.float64)
INT32_MAX = 2**31 - 1
INT64_MAX = 2**63 - 1


def integer(name: str, value: object, most: int = INT64_MAX) -> int:
    """Returns an integer from 0 to `most`. A float that is whole, such as 1e9, will do."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not isinstance(value, numbers.Integral):
        raise InputTypeError(f"{name} is {value!r}, but must be an integer")
    if not 0 <= int(value) <= most:
        raise InputError(f"{name} is {value}, outside 0..{most}")
    return int(value)


def real(name: str, value: object) -> float:
    """Returns a real number that is not negative."""
    if not isinstance(value, numbers.Real):
        raise InputTypeError(f"{name} is {value!r}, but must be a real number")
    if not float(value) >= 0:
        raise InputError(f"{name} is {value}, but must be 0 or more")
    return float(value)


def choice(name: str, value: object, names: tuple[str, ...]) -> int:
    """Returns the index of a name, in either case."""
    if not isinstance(value, str) or value.lower() not in names:
        raise InputError(f"{name} is {value!r}, but must be one of {', '.join(map(repr, names))}")
    return names.index(value.lower())


def is_sparse(a: object) -> bool:
    """Tells a SciPy sparse array or matrix, without importing SciPy."""
    module = sys.modules.get("scipy.sparse")
    return module is not None and bool(module.issparse(a))


def real_array(name: str, a: Any) -> NDArray[Any]:
    """Returns a NumPy array of booleans, integers or floats, which is `a` if that is one."""
    if type(a) is not np.ndarray:
        masked = sys.modules.get("numpy.ma")
        if masked is not None and isinstance(a, masked.MaskedArray) and masked.is_masked(a):
            raise InputError(f"{name} has masked entries")
        try:
            a = a.toarray() if is_sparse(a) else np.asarray(a)
        except ValueError as cause:
            raise InputError(f"{name} is not an array: {cause}") from None
    if a.dtype.kind == "c":
        raise InputTypeError(f"{name} is complex, but Stirrup takes real numbers only")
    if a.dtype.kind not in "biuf":
        raise InputTypeError(f"{name} has the dtype {a.dtype}, but must hold real numbers")
    checked: NDArray[Any] = a
    return checked


def contiguous(a: NDArray[Any], dtype: type[np.generic]) -> NDArray[Any]:
    """Returns the array itself if C can read it as that type, and otherwise a copy."""
    if a.dtype == dtype and a.flags.f_contiguous and a.flags.aligned:
        return a
    return np.array(a, dtype, order="F")


def vector(name: str, a: object, length: int | None = None) -> Floats:
    """Returns a vector of doubles, for reading only."""
    array = real_array(name, a)
    if array.ndim != 1 or length not in (None, len(array)):
        expected = "be a vector" if length is None else f"have the shape ({length},)"
        raise InputError(f"{name} has the shape {array.shape}, but must {expected}")
    return contiguous(array, np.float64)


def columns(name: str, b: object, rows: int) -> Floats:
    """Returns a new array in Fortran order that holds one column or several."""
    array = real_array(name, b)
    if array.ndim not in (1, 2) or len(array) != rows:
        raise InputError(
            f"{name} has the shape {array.shape}, but must have ({rows},) or ({rows}, k)"
        )
    return np.array(array, np.float64, order="F")


def column_count(b: Floats) -> int:
    """Returns the number of columns in a result of `columns`."""
    return 1 if b.ndim == 1 else int(b.shape[1])


def check_range(name: str, a: NDArray[Any], limit: int) -> None:
    """Refuses an index outside 0..limit-1."""
    if a.size and not (a.min() >= 0 and a.max() < limit):
        k = int(np.flatnonzero((a < 0) | (a >= limit))[0])
        raise InputError(f"{name}[{k}] is {a[k]}, outside 0..{limit - 1}")


def sparse_vector(name: str, values: object, at: object, length: int) -> tuple[Floats, Indices]:
    """Returns values and their indices. With `at` None, `values` is a whole vector in any form."""
    if at is not None:
        places = indices("indices", at, length)
        return vector(name, values, len(places)), places
    array = real_array(name, values)
    dense = vector(name, array.ravel() if array.ndim == 2 and 1 in array.shape else array, length)
    places = np.flatnonzero(dense).astype(np.int32)
    return dense[places], places


def indices(name: str, a: object, limit: int = INT32_MAX) -> Indices:
    """Returns a vector of 32-bit indices below the limit, for reading only."""
    array = real_array(name, a)
    if array.size and array.dtype.kind not in "iu":
        raise InputTypeError(f"{name} has the dtype {array.dtype}, but must hold integers")
    if array.ndim != 1:
        raise InputError(f"{name} has the shape {array.shape}, but must be a vector")
    check_range(name, array, limit)
    return contiguous(array, np.int32)
