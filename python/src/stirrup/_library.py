"""Loads the C library on first use, calls it, and turns its errors into exceptions."""

from __future__ import annotations

import ctypes
import faulthandler
import functools
import os
from typing import Any

import numpy as np

from . import _abi
from ._errors import InputError, LibraryError, MemoryLimitError, StateError, StirrupError

BUNDLE = os.path.join(os.path.dirname(os.path.abspath(__file__)), "_bundle")

_ERRORS: dict[int, type[StirrupError]] = {
    _abi.ERROR_ARGUMENT: InputError,
    _abi.ERROR_STATE: StateError,
    _abi.ERROR_HANDLE: StateError,
    _abi.ERROR_BUSY: StateError,
    _abi.ERROR_MEMORY: MemoryLimitError,
}

_FORKED = (
    "Stirrup cannot run in a child of fork() once the parent has used it. Start the workers with "
    "multiprocessing.get_context('spawn') or 'forkserver', or before the parent's first call."
)

_faulthandler_was_enabled: bool | None = None

# The quickest way from a writable array in C order to a pointer, for `unconverted` functions.
pointer_to = (ctypes.c_char * 0).from_buffer


class _Pointer:
    """Passes a contiguous array by the address of its data, and the rest as `c_void_p` does."""

    @staticmethod
    def from_param(value: Any) -> object:
        if isinstance(value, np.ndarray):
            if value.flags.writeable:
                return pointer_to(value.T if value.flags.f_contiguous else value)
            return ctypes.c_void_p(value.ctypes.data)
        if isinstance(value, _abi.Struct):
            return ctypes.byref(value)
        return ctypes.c_void_p.from_param(value)


_PARAMETER_TYPES = {
    "p": _Pointer,
    "i": ctypes.c_int32,
    "l": ctypes.c_int64,
    "z": ctypes.c_size_t,
    "d": ctypes.c_double,
}


@functools.cache
def _library() -> ctypes.CDLL:
    try:
        return ctypes.CDLL(os.path.join(BUNDLE, "lib", "libstirrup.so"))
    except OSError as cause:
        raise LibraryError(f"Stirrup's C library cannot be loaded: {cause}") from cause


@functools.cache
def unconverted(name: str) -> Any:
    """Returns a C function whose arguments must all be ctypes objects of the exact types."""
    return _library()[f"stirrup_{name}"]


@functools.cache
def function(name: str) -> Any:
    """Returns a C function. It runs without the GIL."""
    found: Any = _library()[f"stirrup_{name}"]
    found.argtypes = [_PARAMETER_TYPES[kind] for kind in _abi.FUNCTIONS[name]]
    return found


def check(status: int) -> int:
    """Raises this thread's latest error if the status is one, and otherwise returns the status."""
    if status >= 0:
        return status
    if status == _abi.ERROR_FORKED:
        raise LibraryError(_FORKED)
    message = unconverted("message")
    message.restype = ctypes.c_char_p
    raise _ERRORS.get(status, LibraryError)(message().decode(errors="replace"))


def start() -> None:
    """Starts the runtime, or gives it back its handlers for faults.

    Compiled Java code makes SIGSEGV on purpose, and `faulthandler` replaces the handler.
    """
    global _faulthandler_was_enabled
    enabled = faulthandler.is_enabled()
    check(unconverted("start")())
    _faulthandler_was_enabled = enabled


def ensure_started() -> None:
    """Does `start` if this is a new process or `faulthandler` has been switched.

    Its system calls take longer than a tiny solve. The library itself looks at the handlers every
    few milliseconds, which catches the other changes.
    """
    if faulthandler.is_enabled() is not _faulthandler_was_enabled:
        start()


def _forget_start() -> None:
    global _faulthandler_was_enabled
    _faulthandler_was_enabled = None


os.register_at_fork(after_in_child=_forget_start)


def call(name: str, *arguments: object) -> int:
    """Calls a C function, and returns its numerical outcome."""
    start()
    return check(function(name)(*arguments))


def ipopt_options() -> dict[str, str]:
    """Returns the options that make Ipopt factor with Stirrup, from CasADi, Pyomo or cyipopt.

    Ipopt loads the plug-in through the calling convention of MA97. It holds no code of HSL's.
    """
    return {"linear_solver": "ma97", "hsllib": os.path.join(BUNDLE, "lib", "libstirrup_ipopt.so")}
