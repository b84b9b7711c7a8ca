"""The keyword options, and their translation into the structs of C."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypedDict, TypeVar

import numpy as np

from . import _abi, _arguments, _library
from ._errors import InputTypeError
from ._matrix import Symmetry, Triangle

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_S = TypeVar("_S", bound=_abi.Struct)


class Options(TypedDict, total=False):
    """The keyword options of `ldl`, `spsolve`, `analyze`, `schur` and `kkt`. None is the default.

    triangle
        "auto" takes a matrix with entries on one side of the diagonal as that triangle, and demands
        symmetry of any other. "lower" and "upper" ignore the other side. "either" takes each pair
        from whichever side has it, and "full" always demands symmetry.
    ordering
        "auto", "race", "amd", "amf", "metis", "scotch", "kahip", "matching", "natural", or a
        permutation.
    scaling
        "auto", "none", "ruiz", "mc64", "auction", "matching", or a vector of positive factors.
    kind
        "indefinite", or a promise that saves the search for pivots.
    pivot_threshold
        u in [0, 0.5], by default 0.01. No entry of L exceeds 1/u.
    on_zero_pivot
        "accept" counts it, "fail" raises `SingularMatrixError`, and "perturb" lifts it.
    threads, memory_limit, time_limit
        The most threads, bytes of factors, and seconds for each factorization.
    progress
        Is called with the share of the work that is done, perhaps on another thread. An exception
        that it raises ends the factorization and reaches the caller.

    The manual's page on options explains the others.
    """

    triangle: Triangle | None
    symmetry_tolerance: float | None
    ordering: str | ArrayLike | None
    aggressive: bool | None
    dense_factor: float | None
    nemin: int | None
    scaling: str | ArrayLike | None
    reuse_scaling: bool | None
    kind: Literal["indefinite", "positive_definite", "quasi_definite"] | None
    pivot_method: (
        Literal["block_a_posteriori", "aggressive_a_posteriori", "threshold_partial"] | None
    )
    rook: bool | None
    pivot_threshold: float | None
    zero_tolerance: float | None
    block_size: int | None
    on_zero_pivot: Literal["accept", "fail", "perturb"] | None
    perturbation: float | None
    delays: bool | None
    static_threshold: float | None
    cascade_ratio: float | None
    cascade_floor: float | None
    cascade_minimum_size: int | None
    cascade_arm_after: float | None
    reanalyse: bool | None
    arithmetic: Literal["auto", "fused", "unfused"] | None
    threads: int | None
    min_parallel_flops: int | None
    small_subtree_flops: int | None
    leaf_batching: bool | None
    memory_limit: int | None
    reserve_delays: int | None
    strict: bool | None
    time_limit: float | None
    profile: bool | None
    progress: Callable[[float], object] | None


class LUOptions(TypedDict, total=False):
    """The keyword options of `lu`, which the manual's page on the LU explains."""

    method: Literal["automatic", "dense", "markowitz", "gilbert_peierls"] | None
    scaling: Literal["none", "infinity_norm", "matching"] | None
    pivot_threshold: float | None
    dense_pivot_threshold: float | None
    singular_tolerance: float | None
    max_updates: int | None
    growth_limit: float | None
    memory_limit: int | None
    arithmetic: Literal["auto", "fused", "unfused"] | None


_CHOICES = {
    "ordering": _abi.ORDERING[:-1],
    "scaling": _abi.SCALING[:-1],
    "kind": _abi.KIND,
    "pivot_method": _abi.PIVOT,
    "on_zero_pivot": _abi.ON_ZERO,
    "arithmetic": _abi.ARITHMETIC,
}
_LU_CHOICES = {"method": _abi.LU, "scaling": _abi.LU_SCALING, "arithmetic": _abi.ARITHMETIC}


class ProgressCallback:
    """Calls the user's function from C, and keeps its exception, which cannot cross."""

    def __init__(self, listener: Callable[[float], object]) -> None:
        raised: list[BaseException] = []

        def report(share: float, data: object) -> int:
            try:
                listener(share)
            except BaseException as error:
                raised.append(error)
                return 1
            return 0

        self.raised = raised
        self.pointer = _abi.Progress(report)


class Settings:
    """The options of a symmetric solver in the forms that are used."""

    def __init__(self, options: Options) -> None:
        given = _given(options, Options)
        self.symmetry = Symmetry(
            given.pop("triangle", "auto"), given.pop("symmetry_tolerance", None)
        )
        listener = given.pop("progress", None)
        if listener is not None and not callable(listener):
            raise InputTypeError(f"progress is {listener!r}, but must be a function")
        self.progress = None if listener is None else ProgressCallback(listener)
        self.struct = _defaults(_abi.Options(), "default_options")
        if self.progress is not None:
            self.struct.progress = ctypes.cast(self.progress.pointer, ctypes.c_void_p)
        if np.ndim(given.get("ordering", "")):
            permutation = _arguments.indices("ordering", given.pop("ordering"))
            self.point("permutation", "permutation_length", permutation)
        if np.ndim(given.get("scaling", "")):
            factors = _arguments.vector("scaling", given.pop("scaling"))
            self.point("user_scaling", "user_scaling_length", factors)
        _assign(self.struct, given, _CHOICES)

    def point(self, member: str, length: str, array: np.ndarray[Any, Any]) -> None:
        """Sets an array of the struct."""
        setattr(self.struct, member, array.ctypes.data)
        setattr(self.struct, length, len(array))
        self.struct.kept.append(array)


def lu_struct(options: LUOptions) -> _abi.LuOptions:
    """Returns the options of an LU as C takes them."""
    given = _given(options, LUOptions)
    struct = _defaults(_abi.LuOptions(), "lu_default_options")
    _assign(struct, given, _LU_CHOICES)
    return struct


def _given(options: Mapping[str, object], declared: type) -> dict[str, Any]:
    for name in options:
        if name not in declared.__annotations__:
            import difflib

            near = difflib.get_close_matches(name, declared.__annotations__, 1)
            hint = f"; did you mean {near[0]!r}?" if near else ""
            raise InputTypeError(f"there is no option {name!r}{hint}")
    return {name: value for name, value in options.items() if value is not None}


def _defaults(struct: _S, function: str) -> _S:
    _library.call(function, struct, ctypes.sizeof(struct))
    return struct


def _assign(
    struct: _abi.Struct, given: dict[str, Any], choices: Mapping[str, tuple[str, ...]]
) -> None:
    for name, value in given.items():
        if name in choices:
            setattr(struct, name, _arguments.choice(name, value, choices[name]))
        elif isinstance(getattr(struct, name), float):
            setattr(struct, name, _arguments.real(name, value))
        else:
            switch = isinstance(value, np.bool_)
            setattr(struct, name, _arguments.integer(name, bool(value) if switch else value))
