"""The exceptions and the warnings."""

from __future__ import annotations

import sys
import warnings
from types import FrameType

import numpy as np


class StirrupError(np.linalg.LinAlgError):
    """The base of Stirrup's errors. Like every `LinAlgError`, it is a `ValueError`."""


class InputError(StirrupError):
    """An argument was refused. The object is as it was before the call."""


class InputTypeError(InputError, TypeError):
    """An argument has the wrong type, such as a complex array."""


class PatternError(InputError):
    """A matrix does not have the pattern that was factored or analyzed."""


class StateError(StirrupError):
    """The object is closed, or has no factorization that can serve the call."""


class CapacityError(StateError):
    """A changed system has no room for these changes."""


class PivotError(StirrupError):
    """A pivot ended the call. `column` is its index, if one column is to blame."""

    def __init__(self, message: str, column: int | None = None) -> None:
        super().__init__(message)
        self.column = column


class SingularMatrixError(PivotError):
    """The call needs a matrix that is not singular."""


class NotDefiniteError(PivotError):
    """The matrix is not what the option `kind` promised."""


class InertiaError(StirrupError):
    """No shift gave a KKT matrix the inertia that it should have."""


class FactorOverflowError(StirrupError, OverflowError):
    """An entry of the factors left the range of doubles."""


class MemoryLimitError(StirrupError, MemoryError):
    """The system, `memory_limit` or `strict` refused memory."""


class CancelledError(StirrupError):
    """Another thread called `cancel`."""


class TimeLimitError(CancelledError):
    """A factorization took longer than `time_limit`."""


class LibraryError(StirrupError, RuntimeError):
    """The C library or its runtime cannot be used in this process, or has a fault."""


class StirrupWarning(RuntimeWarning):
    """The base of Stirrup's warnings, each of which marks a result that is in doubt."""


class UncertainPivotWarning(StirrupWarning):
    """Rounding hides the signs of some pivots, so the inertia or the rank may be wrong."""


class PerturbedPivotWarning(StirrupWarning):
    """Pivots were changed, so the factors and the inertia are those of another matrix."""


class SingularMatrixWarning(StirrupWarning):
    """A singular system was solved, so the result is one of many solutions or is none."""


class InaccurateSolutionWarning(StirrupWarning):
    """Refinement left a large backward error."""


def warn(message: str, category: type[StirrupWarning]) -> None:
    """Issues a warning at the first caller outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)
