"""The life of a C handle, the turns that threads take at it, and calls that Ctrl-C can end."""

from __future__ import annotations

import contextlib
import functools
import sys
import threading
from collections.abc import Callable
from ctypes import byref, c_void_p
from typing import TYPE_CHECKING, Any, NoReturn

from . import _abi, _library
from ._errors import StateError

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

    from typing_extensions import Self

# How late Python sees a signal that the system delivered to another thread than the main one.
_SIGNAL_POLL_SECONDS = 0.05
# How often a cancellation is repeated, since one that comes before the call has begun is lost.
_CANCEL_POLL_SECONDS = 0.005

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
        """Does `call`, and cancels it if a signal handler raises meanwhile, as Ctrl-C's does.

        Python runs handlers on the main thread and between calls only, so that thread waits while
        another makes the call. A brief call is not worth the two switches.
        """
        with self.turn():
            _library.start()
            if brief or threading.current_thread() is not threading.main_thread():
                return self._serve(name, arguments)
            try:
                future = _worker().submit(self._serve, name, arguments)
            except RuntimeError:  # The interpreter is shutting down.
                return self._serve(name, arguments)
            try:
                while not _finishes(future, _SIGNAL_POLL_SECONDS):
                    pass
            except BaseException:
                self._abandon(future)
                raise
            return future.result()

    def _serve(self, name: str, arguments: tuple[object, ...]) -> int:
        outer = getattr(_thread_state, "serving", None)
        _thread_state.serving = self
        try:
            return _library.check(_library.function(name)(self.token, *arguments))
        finally:
            _thread_state.serving = outer

    def _abandon(self, future: Future[int]) -> None:
        while not future.done():
            with contextlib.suppress(KeyboardInterrupt):
                self.cancel()
                _finishes(future, _CANCEL_POLL_SECONDS)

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


@functools.cache
def _worker() -> ThreadPoolExecutor:
    from concurrent.futures import ThreadPoolExecutor

    return ThreadPoolExecutor(1, "stirrup")


def _finishes(future: Future[int], seconds: float) -> bool:
    from concurrent.futures import wait

    return bool(wait([future], seconds).done)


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
