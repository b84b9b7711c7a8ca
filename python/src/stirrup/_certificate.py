"""What is proven about the inertia."""

from __future__ import annotations

from ctypes import byref, c_double
from typing import TYPE_CHECKING

from . import _abi, _arguments
from ._handle import Handle, Resource
from ._results import Inertia

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_STOPS = {
    _abi.MEMORY_LIMIT: "memory_limit",
    _abi.CANCELLED: "cancel",
    _abi.DEADLINE_PASSED: "time_limit",
}


class Certificate(Resource):
    """A proof about the eigenvalues of a matrix with exactly the doubles that were given.

    `certify` makes one. It outlives the factorization.

    Attributes
    ----------
    positive, negative, zero : int
        How many eigenvalues are proven to be so.
    undecided : int
        The rest.
    method : str
        "shifted_factorizations" or "exact_elimination".
    factorizations : int
        How many the proof took.
    singular_value_bound : float
        A lower bound on the smallest singular value, which may be 0.
    stopped_by : str or None
        "memory_limit", "time_limit" or "cancel", if one cut the proof short.
    """

    def __init__(self, handle: Handle, n: int) -> None:
        self._handle = handle
        self._n = n
        info = _abi.CertificateInfo()
        handle.call("certificate_get_info", info)
        self.positive: int = info.positive
        self.negative: int = info.negative
        self.zero: int = info.zero
        self.undecided: int = info.undecided
        self.method: str = "exact_elimination" if info.exact else "shifted_factorizations"
        self.factorizations: int = info.factorizations
        self.singular_value_bound: float = info.singular_value_bound
        self.stopped_by: str | None = _STOPS.get(info.stopped_by)

    @property
    def proven(self) -> bool:
        """Whether the sign of every eigenvalue is proven."""
        return self.undecided == 0

    @property
    def inertia(self) -> Inertia | None:
        """The proven inertia, or None if some eigenvalues are undecided."""
        return Inertia(self.positive, self.negative, self.zero) if self.proven else None

    def forward_error_bound(self, b: ArrayLike, x: ArrayLike) -> float:
        """Bounds ‖x − A⁻¹·b‖₂ from above. It is infinite if `singular_value_bound` is 0."""
        bound = c_double()
        vectors = _arguments.vector("b", b, self._n), _arguments.vector("x", x, self._n)
        self._handle.call("certificate_error_bound", *vectors, byref(bound))
        return bound.value

    def _summary(self) -> str:
        counts = f"({self.positive}, {self.negative}, {self.zero})"
        if self.proven:
            return f"proven {counts} by {self.method.replace('_', ' ')}"
        return f"at least {counts}, with {self.undecided} undecided"
