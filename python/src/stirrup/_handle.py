"""The life of a C handle, and the turns that threads take at it."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from ctypes import byref, c_void_p
from typing import TYPE_CHECKING, Any, NoReturn

from . import _abi, _interrupts, _library
from ._errors import StateError

if TYPE_CHECKING:
    from typing_extensions import Self

_thread_state = threading.local()


class Handle:
    """Owns a handle of the C library."""

    def __init__(self, free: str) -> None:
        self.token = c_void_p()
        self.lock = threading.RLock()
        self._free_function = free

    def __del__(self, finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        # The end of the process frees everything, and this module may be gone by then.
        if not finalizing():
            self._free()

    @property
    def out(self) -> object:
        """The argument through which a C function makes the handle."""
        return byref(self.token)

    def turn(self) -> threading.RLock:
        """Returns the lock that keeps other threads out, once it is safe to wait for it."""
        # In a child of fork() this raises, where the lock might never be released.
        _library.ensure_started()
        self._refuse_callback()
        if not self.token:
            raise StateError("the object is closed")
        return self.lock

    def _refuse_callback(self) -> None:
        if getattr(_thread_state, "serving", None) is self:
            raise StateError("a progress callback cannot use the object that is being factored")

    def call(self, name: str, *arguments: object) -> int:
        """Calls a C function on the handle, and returns its numerical outcome."""
        with self.turn():
            return _library.check(_library.function(name)(self.token, *arguments))

    def call_cancellable(self, name: str, *arguments: object, brief: bool = False) -> int:
        """Does `call` so that Ctrl-C ends it. A brief call is not worth the switch of threads."""
        with self.turn():
            _library.start()
            if brief:
                return self._serve(name, arguments)
            return _interrupts.run(lambda: self._serve(name, arguments), self.cancel)

    def _serve(self, name: str, arguments: tuple[object, ...]) -> int:
        outer = getattr(_thread_state, "serving", None)
        _thread_state.serving = self
        try:
            return _library.check(_library.function(name)(self.token, *arguments))
        finally:
            _thread_state.serving = outer

    def cancel(self) -> None:
        """Cancels the call that is running, if there is one. It never waits."""
        _library.start()
        _library.function("cancel")(self.token)

    def close(self) -> None:
        """Waits for the running call, and frees the handle."""
        self._refuse_callback()
        with self.lock:
            _library.check(self._free())

    def _free(self) -> int:
        status = _abi.SUCCESS
        # A child of fork() has nothing that it could free.
        if self.token and _library.unconverted("start")() == _abi.SUCCESS:
            status = _library.function(self._free_function)(self.token)
        if status == _abi.SUCCESS:
            self.token.value = None
        return status


class Resource:
    """An object whose memory lies in the C library."""

    _handle: Handle

    @property
    def closed(self) -> bool:
        """Whether `close` has been called."""
        return not self._handle.token

    def close(self) -> None:
        """Frees the memory now. Otherwise it is freed when the object is collected."""
        self._handle.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def __reduce_ex__(self, protocol: Any) -> NoReturn:
        raise TypeError(
            f"a stirrup.{type(self).__name__} cannot be pickled or copied; "
            "send the matrix, and factor it there"
        )

    def __repr__(self) -> str:
        return f"<stirrup.{type(self).__name__}: {'closed' if self.closed else self._summary()}>"

    def _summary(self) -> str:
        raise NotImplementedError
