"""The plain values that calls return."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple


class Inertia(NamedTuple):
    """The numbers of positive, negative and zero eigenvalues."""

    positive: int
    negative: int
    zero: int


class LogDeterminant(NamedTuple):
    """A determinant as sign·exp(logabsdet), as `numpy.linalg.slogdet` gives it."""

    sign: float
    logabsdet: float


@dataclass(frozen=True, kw_only=True)
class Refinement:
    """What iterative refinement reached, in the worst of the columns.

    With r = b − A·x, `backward_error` is ‖r‖ / (‖A‖·‖x‖ + ‖b‖) in the ∞-norm, and
    `componentwise_error` is the largest |rᵢ| / (|A|·|x| + |b|)ᵢ. `converged` says whether the
    first met the target.
    """

    steps: int
    backward_error: float
    componentwise_error: float
    converged: bool


@dataclass(frozen=True, kw_only=True)
class Statistics:
    """The size, cost and pivots of a factorization. The manual's page on options explains each."""

    matrix_entries: int
    factor_entries: int
    flops: float
    supernodes: int
    tree_depth: int
    largest_front: int
    delayed_pivots: int
    two_by_two_pivots: int
    perturbed_pivots: int
    uncertain_pivots: int
    smallest_pivot: float
    largest_pivot: float
    pivot_threshold: float
    factor_bytes: int
    peak_bytes: int
    threads: int
    analyses: int
    reanalyses: int
    attempts: int
    scaling: str
    scaling_reason: str
    unmatched_rows: int
    structural_rank: int | None
    scaling_fallbacks: int
    scaling_retries: int
    scaling_cache_hits: int
    kernels: str


@dataclass(frozen=True, kw_only=True)
class LUStatistics:
    """The state of an LU. `updates` counts from the latest factorization."""

    rank: int
    uncertain_pivots: int
    updates: int
    factor_entries: int
    method: str
    scaling: str
    bytes: int
