"""Solves with a symmetric factorization."""

from __future__ import annotations

from ctypes import c_int64
from typing import TYPE_CHECKING

import numpy as np

from . import _abi, _arguments, _library, _refinement, _scipy
from ._errors import SingularMatrixWarning, warn
from ._handle import Resource

if TYPE_CHECKING:
    from ._arguments import Floats, MatrixLike
    from ._results import Refinement

_ONE = c_int64(1)


class Solves(Resource):
    """The solves of a solver or of a workspace."""

    _n: int
    _outcome: _abi.Outcome

    def _prepare_solves(self, has_callback: bool) -> None:
        # A callback could come back to this object, which only the general path detects.
        self._vector_shape = None if has_callback else (self._n,)
        self._stride = c_int64(self._n)
        self._solve = _library.unconverted("solve")

    def solve(self, b: MatrixLike, *, refine: bool = False) -> Floats:
        """Returns x with A·x = b, in a new array.

        Parameters
        ----------
        b : array_like of shape (n,) or (n, k)
            Many columns at once are much faster than one at a time.
        refine : bool
            Whether to refine x until its backward error is that of rounding.

        Warns
        -----
        SingularMatrixWarning
            If A is singular. The components of x at the zero pivots are then 0.
        InaccurateSolutionWarning
            If refinement fails.
        """
        # A tiny solve takes less time than the general checks, so the usual case goes straight to
        # C. An error or a singular matrix is met again below, and is reported from there.
        if (
            type(b) is np.ndarray
            and b.dtype == _arguments.DOUBLE
            and b.shape == self._vector_shape
            and not refine
        ):
            _library.ensure_started()
            x: Floats = b.copy()
            data, stride = _library.pointer_to(x), self._stride
            with self._handle.lock:
                status = self._solve(self._handle.token, _ONE, data, stride, data, stride)
                if not (status or self._outcome.zero):
                    return x
        with self._handle.turn():
            if refine:
                x, reached = self.solve_refined(b)
            else:
                x = self._in_place("solve", b)
            zeros = self._outcome.zero
        self._warn_if_singular(zeros)
        if refine:
            _refinement.warn_if_inaccurate(reached)
        return x

    def solve_refined(
        self,
        b: MatrixLike,
        *,
        max_steps: int = _refinement.MAX_STEPS,
        target: float = _refinement.TARGET,
    ) -> tuple[Floats, Refinement]:
        """Returns a refined solution and its errors, which are the caller's to judge.

        Refinement stops at the target, after `max_steps`, or when a step gains little. With
        `max_steps=0` the errors are only measured. It never warns.
        """
        request = _refinement.request(max_steps, target)
        x = self._in_place("solve_refined", b, after=(request,))
        return x, _refinement.report(request)

    def as_linear_operator(self) -> _scipy.Operator:
        """Returns A⁻¹ as a SciPy `LinearOperator`, for shift-invert or as a preconditioner."""
        return _scipy.operator(self._n, self.solve, self.solve)

    def _warn_if_singular(self, zeros: int) -> None:
        if zeros:
            warn(
                f"the matrix is singular, with rank {self._n - zeros} of {self._n}: x is one of "
                "many solutions, or none if b is outside the range",
                SingularMatrixWarning,
            )

    def _in_place(
        self, function: str, b: object, before: tuple[int, ...] = (), after: tuple[object, ...] = ()
    ) -> Floats:
        n = self._n
        x = _arguments.columns("b", b, n)
        self._handle.call(function, *before, _arguments.column_count(x), x, n, x, n, *after)
        return x
