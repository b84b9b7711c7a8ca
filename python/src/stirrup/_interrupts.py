"""Lets signals reach Python during a long call of C.

Python runs signal handlers on the main thread, and only between calls. So that thread waits, while
a deputy makes the call.
"""

from __future__ import annotations

import contextlib
import functools
import sys
import threading
from collections.abc import Callable
from queue import SimpleQueue

# How late Python sees a signal that the system delivered to another thread than the main one.
_SIGNAL_POLL_SECONDS = 0.05
# How often a cancellation is repeated, since one that comes before the call has begun is lost.
_CANCEL_POLL_SECONDS = 0.005


class _Job:
    def __init__(self, work: Callable[[], int]) -> None:
        self.work = work
        # Taken by the deputy to begin, or by an interrupted caller to withdraw the job.
        self.claim = threading.Lock()
        self.done = threading.Event()
        self.status = 0
        self.errors: list[BaseException] = []

    def run(self) -> None:
        if self.claim.acquire(blocking=False):
            try:
                self.status = self.work()
            except BaseException as error:
                self.errors.append(error)
            del self.work
            self.done.set()


def _serve(jobs: SimpleQueue[_Job]) -> None:
    while True:
        jobs.get().run()


@functools.cache
def _deputy() -> SimpleQueue[_Job] | None:
    jobs: SimpleQueue[_Job] = SimpleQueue()
    try:
        threading.Thread(target=_serve, args=(jobs,), name="stirrup", daemon=True).start()
    except RuntimeError:  # The interpreter is shutting down, or may have no more threads.
        return None
    return jobs


def run(work: Callable[[], int], cancel: Callable[[], None]) -> int:
    """Returns what `work` does. If a signal handler raises, it cancels the work and waits."""
    on_main = threading.current_thread() is threading.main_thread() and not sys.is_finalizing()
    jobs = _deputy() if on_main else None
    if jobs is None:
        return work()
    job = _Job(work)
    try:
        jobs.put(job)
        while not job.done.wait(_SIGNAL_POLL_SECONDS):
            pass
    except BaseException:
        begun = not job.claim.acquire(blocking=False)
        while begun and not job.done.is_set():
            with contextlib.suppress(KeyboardInterrupt):
                cancel()
                job.done.wait(_CANCEL_POLL_SECONDS)
        raise
    if job.errors:
        raise job.errors.pop()
    return job.status
