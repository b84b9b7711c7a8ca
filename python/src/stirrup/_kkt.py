"""Inertia correction for interior-point methods."""

from __future__ import annotations

from ctypes import c_double
from typing import TYPE_CHECKING

from . import _abi, _arguments, _library, _matrix
from ._errors import InertiaError
from ._factorization import Factorization
from ._options import Options, Settings
from ._solves import Solves

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._arguments import Floats, MatrixLike
    from ._matrix import Layout

# Under the usual threshold, a shift that dwarfs the Hessian delays very many pivots.
_PIVOT_THRESHOLD = 1e-8


class KKT(Factorization, Solves):
    """The factorization of [W + δw·I, Jᵀ; J, C − δc·I] with the right inertia. `kkt` makes one.

    Solves, `inertia` and `certify` refer to that shifted matrix.
    """

    _prefix = "kkt_"

    def __init__(
        self, layout: Layout, values: Floats, settings: Settings, primal: int, mu: float
    ) -> None:
        super().__init__(layout, settings)
        self._expected = (primal, self._n - primal, 0)
        _library.call("kkt_create", primal, self._n - primal, settings.struct, self._handle.out)
        self._first(layout, values, mu)
        self._prepare_solves(settings.progress is not None)

    def refactor(self, a: MatrixLike, mu: float) -> None:
        """Does `LDL.refactor` with the shifts that the matrix needs, guided by the last ones."""
        self._refactor(a, c_double(_arguments.real("mu", mu)))

    def factor(self, a: MatrixLike, mu: float) -> None:
        """Does `refactor` for a matrix of the same shape and any pattern."""
        self._load("factor", *self._read(a), _arguments.real("mu", mu))

    def warm_up(self, a: MatrixLike, mu: float, seconds: float = 10.0) -> None:
        """Does `factor`, after running its code until that is compiled or the time is up."""
        numbers = _arguments.real("mu", mu), _arguments.real("seconds", seconds)
        self._load("warm_up", *self._read(a), *numbers)

    def solve(self, b: MatrixLike, *, refine: bool = True) -> Floats:
        """Does `LDL.solve`, but refines by default, as the small pivot threshold demands."""
        return super().solve(b, refine=refine)

    @property
    def primal_shift(self) -> float:
        """δw, which was added to the diagonal of W."""
        return float(self._shifts().primal)

    @property
    def dual_shift(self) -> float:
        """δc, which was subtracted from the diagonal of C."""
        return float(self._shifts().dual)

    @property
    def attempts(self) -> int:
        """The pairs of shifts that were tried: 1 if none was needed."""
        return int(self._shifts().attempts)

    def _shifts(self) -> _abi.KktShifts:
        shifts = _abi.KktShifts()
        self._handle.call("kkt_get_shifts", shifts)
        return shifts

    def _report(self, status: int) -> None:
        if status in (_abi.WRONG_INERTIA, _abi.SINGULAR):
            raise InertiaError(
                f"no shift gives the inertia {self._expected}; the last gave {tuple(self.inertia)}"
            )
        super()._report(status)


def kkt(a: MatrixLike, primal: int, mu: float, **options: Unpack[Options]) -> KKT:
    """Factors K = [W, Jᵀ; J, C], shifting its diagonal until the inertia is (primal, dual, 0).

    The method is that of Wächter and Biegler (2006). If no shift will do, `InertiaError` is raised.

    Parameters
    ----------
    a : sparse array or matrix, or array_like
        K, as for `ldl`. It need not store its diagonal.
    primal : int
        The order of W.
    mu : float
        The barrier parameter, which sets the size of the dual shift.
    **options
        See `Options`. Here `pivot_threshold` is 1e-8 by default.

    Examples
    --------
    >>> stirrup.kkt([[1, 0, 1], [0, -0.5, 0], [1, 0, 0]], 2, mu=0.1).primal_shift
    1.0
    """
    layout, values = _matrix.read_square(a)
    primal = _arguments.integer("primal", primal, layout.shape[0])
    settings = Settings(options)
    if options.get("pivot_threshold") is None and _abi.KIND[settings.struct.kind] == "indefinite":
        settings.struct.pivot_threshold = _PIVOT_THRESHOLD
    return KKT(layout, values, settings, primal, _arguments.real("mu", mu))
