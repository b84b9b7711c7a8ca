"""Changes to a factored matrix that need no new factorization."""

from __future__ import annotations

import numbers
from ctypes import byref, c_int32
from typing import TYPE_CHECKING

from . import _abi, _arguments
from ._errors import CapacityError, InputTypeError, SingularMatrixError
from ._factorization import failure
from ._results import Inertia
from ._solves import Solves

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ._arguments import MatrixLike
    from ._handle import Handle, Resource


class ChangedSystem(Solves):
    """A matrix with rows added and removed, and terms of low rank added. `LDL.changed` makes one.

    Indices never move, and a row comes and goes with its column. At an absent index, b is ignored
    and x is 0. Changes are pending until `apply`, and so are all of them after the `LDL` has
    factored again. While any is pending, `solve` and `inertia` raise `StateError`.
    """

    def __init__(self, handle: Handle, factorization: Resource, size: int) -> None:
        # Every call uses the solver too, so threads take turns at both.
        handle.lock = factorization._handle.lock
        self._handle = handle
        self._factorization = factorization
        self._n = size
        self._outcome = _abi.Outcome()
        self._prepare_solves(has_callback=False)

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of the matrix with its extra indices."""
        return self._n, self._n

    @property
    def inertia(self) -> Inertia:
        """The inertia of the system on the indices that are present."""
        outcome = _abi.Outcome()
        self._handle.call("get_outcome", outcome)
        return Inertia(outcome.positive, outcome.negative, outcome.zero)

    @property
    def changes(self) -> int:
        """How much of the capacity the applied rows, removals and terms take."""
        return int(self._info().changes)

    @property
    def refactor_pays(self) -> bool:
        """Whether to factor a matrix that has the changes in it, and to `clear` them here."""
        return bool(self._info().refactor_pays)

    def __contains__(self, index: int) -> bool:
        """Tells whether an index is present, counting the pending changes."""
        present = c_int32()
        if 0 <= index < self._n:
            self._handle.call("changed_contains", self._index(index), byref(present))
        return bool(present.value)

    def add(self, index: int, row: MatrixLike, indices: ArrayLike | None = None) -> None:
        """Makes an extra index present: a constraint or a variable.

        `row` has an entry for every index, or holds the values at `indices`.
        """
        values, places = _arguments.sparse_vector("row", row, indices, self._n)
        self._handle.call("changed_add", self._index(index), len(places), places, values)

    def remove(self, index: int) -> None:
        """Makes an index absent. An extra one forgets its entries."""
        self._handle.call("changed_remove", self._index(index))

    def restore(self, index: int) -> None:
        """Brings back one of the matrix's own indices."""
        self._handle.call("changed_restore", self._index(index))

    def add_term(self, weight: float, v: MatrixLike, indices: ArrayLike | None = None) -> None:
        """Adds weight·v·vᵀ. `v` is given as the row of `add` is."""
        if not isinstance(weight, numbers.Real):
            raise InputTypeError(f"weight is {weight!r}, but must be a real number")
        values, places = _arguments.sparse_vector("v", v, indices, self._n)
        self._handle.call("changed_add_term", float(weight), len(places), places, values)

    def apply(self) -> None:
        """Puts all pending changes in force. Only the result must be nonsingular.

        After `SingularMatrixError`, `CapacityError` or `FactorOverflowError`, the pending changes
        are gone and the system is as it was before them.
        """
        status = self._handle.call("changed_apply")
        if status == _abi.SINGULAR:
            raise SingularMatrixError("these changes would make the system singular")
        if status == _abi.NEEDS_REFACTOR:
            raise CapacityError("these changes exceed the capacity; factor again, and clear()")
        if status != _abi.SUCCESS:
            raise failure(status)

    def discard(self) -> None:
        """Drops the pending changes."""
        self._handle.call("changed_discard")

    def clear(self) -> None:
        """Drops all changes."""
        self._handle.call("changed_clear")

    def _index(self, index: int) -> int:
        return _arguments.integer("index", index, self._n - 1)

    def _info(self) -> _abi.ChangedInfo:
        info = _abi.ChangedInfo()
        self._handle.call("changed_get_info", info)
        return info

    def _summary(self) -> str:
        return f"n={self._n}, of {self._factorization!r}"
