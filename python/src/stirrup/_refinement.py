"""Asks for iterative refinement, and judges its result."""

from __future__ import annotations

from . import _abi, _arguments
from ._errors import InaccurateSolutionWarning, warn
from ._results import Refinement

MAX_STEPS = 10
TARGET = 2.0**-52
# Refinement that works ends within a few units of the target. This allows it four thousand.
_ACCEPTABLE_ERROR = 2.0**-40


def request(max_steps: int = MAX_STEPS, target: float = TARGET) -> _abi.Refinement:
    """Returns the struct that a refined solve reads and fills."""
    return _abi.Refinement(
        max_steps=_arguments.integer("max_steps", max_steps, _arguments.INT32_MAX),
        target=_arguments.real("target", target),
    )


def report(filled: _abi.Refinement) -> Refinement:
    """Returns what a refined solve reached."""
    return Refinement(
        steps=filled.steps,
        backward_error=filled.backward_error,
        componentwise_error=filled.componentwise_error,
        converged=filled.backward_error <= filled.target,
    )


def warn_if_inaccurate(reached: Refinement) -> None:
    """Warns a caller who asked for refinement and does not see its report."""
    if not reached.backward_error <= _ACCEPTABLE_ERROR:
        message = f"refinement ended with a backward error of {reached.backward_error:.1e}"
        warn(message, InaccurateSolutionWarning)
