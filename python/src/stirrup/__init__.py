"""Sparse symmetric indefinite LDLᵀ with inertia, and a sparse LU with updates.

>>> f = stirrup.ldl([[4, 1, 1], [1, 3, 1], [1, 1, 0]])
>>> positive, negative, zero = f.inertia
>>> f.solve([9, 10, 3]).round(12)
array([1., 2., 3.])

`ldl` and `spsolve` factor and solve, `analyze` predicts the cost, `schur` forms Schur complements,
`kkt` corrects the inertia for interior-point methods, `batch` factors many small systems at once,
and `lu` serves the simplex method. The first call starts the Java runtime that the package holds;
importing it starts nothing.
"""

from ._analysis import Analysis, analyze
from ._batch import Batch, batch
from ._certificate import Certificate
from ._changes import ChangedSystem
from ._errors import (
    CancelledError,
    CapacityError,
    FactorOverflowError,
    InaccurateSolutionWarning,
    InertiaError,
    InputError,
    InputTypeError,
    LibraryError,
    MemoryLimitError,
    NotDefiniteError,
    PatternError,
    PerturbedPivotWarning,
    PivotError,
    SingularMatrixError,
    SingularMatrixWarning,
    StateError,
    StirrupError,
    StirrupWarning,
    TimeLimitError,
    UncertainPivotWarning,
)
from ._kkt import KKT, kkt
from ._ldl import LDL, Workspace, ldl, spsolve
from ._library import ipopt_options
from ._lu import LU, lu
from ._options import LUOptions, Options
from ._results import Inertia, LogDeterminant, LUStatistics, Refinement, Statistics
from ._schur import Schur, schur

__version__ = "0.1.0"

__all__ = [
    "KKT",
    "LDL",
    "LU",
    "Analysis",
    "Batch",
    "CancelledError",
    "CapacityError",
    "Certificate",
    "ChangedSystem",
    "FactorOverflowError",
    "InaccurateSolutionWarning",
    "Inertia",
    "InertiaError",
    "InputError",
    "InputTypeError",
    "LUOptions",
    "LUStatistics",
    "LibraryError",
    "LogDeterminant",
    "MemoryLimitError",
    "NotDefiniteError",
    "Options",
    "PatternError",
    "PerturbedPivotWarning",
    "PivotError",
    "Refinement",
    "Schur",
    "SingularMatrixError",
    "SingularMatrixWarning",
    "StateError",
    "Statistics",
    "StirrupError",
    "StirrupWarning",
    "TimeLimitError",
    "UncertainPivotWarning",
    "Workspace",
    "analyze",
    "batch",
    "ipopt_options",
    "kkt",
    "ldl",
    "lu",
    "schur",
    "spsolve",
]

# Tracebacks then show the names by which to catch them.
for _name in __all__:
    if _name.endswith(("Error", "Warning")):
        globals()[_name].__module__ = __name__
