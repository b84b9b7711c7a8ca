"""The ordering and the plan for one pattern."""

from __future__ import annotations

from ctypes import byref, c_int64
from typing import TYPE_CHECKING

import numpy as np

from . import _abi, _library, _matrix
from ._errors import PatternError
from ._handle import Handle, Resource
from ._options import Options, Settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._arguments import Floats, Indices, MatrixLike
    from ._matrix import Layout, Pattern, Symmetry


class Analysis(Resource):
    """The ordering of a pattern and its predicted cost. `analyze` makes one.

    It never changes, so any number of factorizations and threads can share it. The predictions
    assume that no pivot is delayed.

    Attributes
    ----------
    shape : (int, int)
    ordering : str
        The method that gave the order.
    permutation, parents, column_counts : ndarray
        By position in the order: the variable, the position of its parent in the elimination tree
        or -1, and the entries in its column of L with the diagonal.
    entries, flops : int, float
        The sum of the column counts, and of their squares.
    predicted_entries, predicted_flops : int, float
        The same with the padding of merged fronts.
    predicted_peak_bytes : int
        The memory that a factorization on one thread needs.
    supernodes, tree_depth, largest_front : int
        The fronts in all and on the longest path, and the most rows in one.
    pairs, dense_rows : int
        The pairs of variables that were ordered together, and the rows that were put last.
    """

    def __init__(self, handle: Handle, pattern: Pattern, symmetry: Symmetry) -> None:
        self._handle = handle
        self._pattern = pattern
        self._symmetry = symmetry
        info = _abi.AnalysisInfo()
        handle.call("analysis_get_info", info)
        self.shape: tuple[int, int] = (info.n, info.n)
        self.ordering: str = _abi.ORDERING[info.ordering]
        self.entries: int = info.entries
        self.flops: float = info.flops
        self.predicted_entries: int = info.predicted_entries
        self.predicted_flops: float = info.predicted_flops
        self.predicted_peak_bytes: int = info.predicted_peak_bytes
        self.supernodes: int = info.supernodes
        self.tree_depth: int = info.tree_depth
        self.largest_front: int = info.largest_front
        self.pairs: int = info.pairs
        self.dense_rows: int = info.dense_rows
        self.permutation: Indices = np.empty(info.n, np.int32)
        self.parents: Indices = np.empty(info.n, np.int32)
        self.column_counts: Indices = np.empty(info.n, np.int32)
        handle.call("analysis_tree", self.permutation, self.parents, self.column_counts)

    def structural_rank(self) -> int:
        """Returns the highest rank that any values could give the pattern."""
        rank = c_int64()
        self._handle.call("analysis_structural_rank", byref(rank))
        return rank.value

    def _conform(self, layout: Layout, values: Floats, symmetry: Symmetry) -> tuple[Layout, Floats]:
        if layout.shape != self.shape:
            raise PatternError(f"a has the shape {layout.shape}, but the analysis has {self.shape}")
        if self._pattern.matches(*layout):
            return layout, values
        pattern = self._symmetry.positions(self._pattern.layout)
        return symmetry.conform(layout, values, pattern, "it needs an analysis of its own")

    def _summary(self) -> str:
        return (
            f"n={self.shape[0]}, ordering={self.ordering!r}, entries={self.predicted_entries}, "
            f"flops={self.predicted_flops:.3g}"
        )


def analyze(a: MatrixLike, *, use_values: bool = True, **options: Unpack[Options]) -> Analysis:
    """Orders a symmetric matrix, and predicts the cost of factoring it.

    Parameters
    ----------
    a : sparse array or matrix, or array_like
        As for `ldl`.
    use_values : bool
        Whether the values may guide the order. On a KKT system they save many delayed pivots.
    **options
        See `Options`.
    """
    layout, values = _matrix.read_square(a)
    settings = Settings(options)
    matrix = settings.symmetry.describe(layout, values if use_values else None)
    handle = Handle("analysis_free")
    if use_values:
        # An analysis can be cancelled only through a solver.
        solver = Handle("solver_free")
        _library.call("solver_create", settings.struct, None, solver.out)
        try:
            solver.call_cancellable("solver_analyse", matrix)
            solver.call("solver_analysis", handle.out)
        finally:
            solver.close()
    else:
        _library.call("analyse", matrix, settings.struct, handle.out)
    return Analysis(handle, _matrix.Pattern(layout), settings.symmetry)
