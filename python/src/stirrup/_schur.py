"""Schur complements."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from . import _abi, _arguments, _matrix
from ._errors import InputError, SingularMatrixError
from ._ldl import PlainFactorization
from ._options import Options, Settings

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

    from ._arguments import Floats, MatrixLike


class Schur(PlainFactorization):
    """A factorization of A₁₁, and the complement C = A₂₂ − A₂₁·A₁₁⁻¹·A₁₂. `schur` makes one.

    `inertia` and `slogdet` are those of A₁₁. Adding C's gives those of A.
    """

    @property
    def _kept(self) -> int:
        return int(self._settings.struct.held_count)

    def complement(self) -> Floats:
        """Returns C as a dense array, in the order of `keep`."""
        c = np.empty((self._kept, self._kept))
        self._handle.call("schur_complement", c, self._kept)
        return c

    def reduce(self, b: MatrixLike) -> Floats:
        """Returns b₂ − A₂₁·A₁₁⁻¹·b₁, the right-hand side for C. `b` is (n,) or (n, k)."""
        b = _arguments.columns("b", b, self._n)
        reduced = np.empty((self._kept, *b.shape[1:]), order="F")
        count = _arguments.column_count(b)
        self._handle.call("schur_reduce", count, b, self._n, reduced, self._kept)
        return reduced

    def expand(self, b: MatrixLike, kept_solution: MatrixLike) -> Floats:
        """Returns the x with A·x = b, given the solution of the reduced system."""
        n = self._n
        x = _arguments.columns("b", b, n)
        kept = _arguments.columns("kept_solution", kept_solution, self._kept)
        if kept.shape[1:] != x.shape[1:]:
            raise InputError(f"kept_solution has the shape {kept.shape}, and b has {x.shape}")
        self._handle.call("schur_expand", _arguments.column_count(x), x, n, kept, self._kept, x, n)
        return x

    def _report(self, status: int) -> None:
        if status == _abi.SINGULAR:
            raise SingularMatrixError(
                "the block that is eliminated is singular; keep more variables, or pass "
                "on_zero_pivot='perturb'"
            )
        super()._report(status)

    def _summary(self) -> str:
        return f"{super()._summary()}, kept={self._kept}"


def schur(a: MatrixLike, keep: ArrayLike, **options: Unpack[Options]) -> Schur:
    """Eliminates every variable of a symmetric matrix but the indices in `keep`.

    `a` and the options are as for `ldl`. If the eliminated block is singular, the complement need
    not exist, and `SingularMatrixError` is raised.

    Examples
    --------
    >>> stirrup.schur([[4, 2], [2, 3]], [1]).complement()
    array([[2.]])
    """
    layout, values = _matrix.read_square(a)
    kept = _arguments.indices("keep", keep, layout.shape[0])
    if not len(kept):
        raise InputError("keep is empty")
    settings = Settings(options)
    settings.point("held", "held_count", kept)
    return Schur(layout, values, settings)
