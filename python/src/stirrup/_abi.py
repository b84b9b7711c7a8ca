"""The declarations of stirrup.h in ctypes. A test compares them with the header."""

from __future__ import annotations

from ctypes import (
    CFUNCTYPE,
    Structure,
    c_char,
    c_double,
    c_int,
    c_int64,
    c_size_t,
    c_void_p,
    sizeof,
)
from typing import Any

SUCCESS = 0
SINGULAR = 1
WRONG_INERTIA = 2
ZERO_PIVOT = 3
NOT_POSITIVE_DEFINITE = 4
NOT_QUASI_DEFINITE = 5
OVERFLOW = 6
MEMORY_LIMIT = 7
RESERVE_EXCEEDED = 8
CANCELLED = 9
DEADLINE_PASSED = 10
NEEDS_REFACTOR = 11
ERROR_ARGUMENT = -1
ERROR_STATE = -2
ERROR_HANDLE = -3
ERROR_BUSY = -4
ERROR_MEMORY = -5
ERROR_FORKED = -7

# Each name stands at the index that is its value in C.
OUTCOMES = (
    "success",
    "singular",
    "wrong_inertia",
    "zero_pivot",
    "not_positive_definite",
    "not_quasi_definite",
    "overflow",
    "memory_limit",
    "reserve_exceeded",
)
TRIANGLE = ("either", "lower", "upper", "full")
ORDERING = ("auto", "race", "amd", "amf", "metis", "scotch", "kahip", "matching", "natural", "user")
SCALING = ("auto", "none", "ruiz", "mc64", "auction", "matching", "user")
KIND = ("indefinite", "positive_definite", "quasi_definite")
PIVOT = ("block_a_posteriori", "aggressive_a_posteriori", "threshold_partial")
ON_ZERO = ("accept", "fail", "perturb")
ARITHMETIC = ("auto", "fused", "unfused")
PART = ("lower", "diagonal", "upper", "diagonal_upper")
LU = ("automatic", "dense", "markowitz", "gilbert_peierls")
LU_SCALING = ("none", "infinity_norm", "matching")

Progress = CFUNCTYPE(c_int, c_double, c_void_p)

_MEMBER_TYPES = {"": c_int64, "d": c_double, "p": c_void_p}


def _members(names: str) -> list[tuple[str, Any]]:
    """Reads "a b:d c:p" as the struct's size, an int64_t, a double and a pointer."""
    parts = (word.partition(":") for word in names.split())
    return [("size", c_size_t), *((name, _MEMBER_TYPES[kind]) for name, _, kind in parts)]


class Struct(Structure):
    """A struct that starts with its size. `kept` holds the objects that it points to."""

    def __init__(self, **members: object) -> None:
        super().__init__(sizeof(self), **members)
        self.kept: list[object] = []

    def members(self) -> dict[str, Any]:
        """Returns every member but the size."""
        return {field[0]: getattr(self, field[0]) for field in self._fields_[1:]}


class Matrix(Struct):
    _fields_ = _members(
        """n columns entries base triangle lenient symmetry_tolerance:d start:p start64:p row:p
        row64:p column:p column64:p value:p"""
    )


class Options(Struct):
    _fields_ = _members(
        """ordering aggressive dense_factor:d permutation_length permutation:p held_count held:p
        nemin scaling reuse_scaling user_scaling_length user_scaling:p kind pivot_method rook
        pivot_threshold:d zero_tolerance:d block_size on_zero_pivot perturbation:d delays
        static_threshold:d cascade_ratio:d cascade_floor:d cascade_minimum_size cascade_arm_after:d
        reanalyse arithmetic threads min_parallel_flops small_subtree_flops leaf_batching
        memory_limit reserve_delays strict time_limit:d profile progress:p progress_data:p"""
    )


class AnalysisInfo(Struct):
    _fields_ = _members(
        """n ordering supernodes tree_depth largest_front entries flops:d predicted_entries
        predicted_flops:d predicted_peak_bytes pairs dense_rows"""
    )


class Outcome(Struct):
    _fields_ = _members("positive negative zero perturbed uncertain failed_column bytes_needed")


class Statistics(Struct):
    _fields_ = (
        *_members(
            """matrix_entries factor_entries flops:d supernodes tree_depth largest_front
            delayed_pivots two_by_two_pivots perturbed_pivots uncertain_pivots smallest_pivot:d
            largest_pivot:d pivot_threshold:d factor_bytes peak_bytes threads analyses reanalyses
            attempts scaling unmatched_rows structural_rank scaling_fallbacks scaling_retries
            scaling_cache_hits"""
        ),
        ("kernels", c_char * 32),
        ("scaling_reason", c_char * 160),
    )


class Refinement(Struct):
    _fields_ = _members("max_steps target:d steps backward_error:d componentwise_error:d")


class ChangedInfo(Struct):
    _fields_ = _members("n changes refactor_pays")


class BatchInfo(Struct):
    _fields_ = _members("count failures dropped_out")


class CertificateInfo(Struct):
    _fields_ = _members(
        "positive negative zero undecided exact factorizations stopped_by singular_value_bound:d"
    )


class KktShifts(Struct):
    _fields_ = _members("primal:d dual:d attempts")


class LuOptions(Struct):
    _fields_ = _members(
        """method scaling pivot_threshold:d dense_pivot_threshold:d singular_tolerance:d max_updates
        growth_limit:d memory_limit arithmetic"""
    )


class LuInfo(Struct):
    _fields_ = _members(
        "n rank uncertain updates refactor_pays factor_entries method scaling bytes"
    )


# The parameters of each function that returns a status: p is a pointer or a handle, i an int32_t,
# l an int64_t, z a size_t and d a double.
FUNCTIONS = {
    "start": "",
    "default_options": "pz",
    "analyse": "ppp",
    "analysis_get_info": "pp",
    "analysis_tree": "pppp",
    "analysis_structural_rank": "pp",
    "analysis_free": "p",
    "solver_create": "ppp",
    "solver_free": "p",
    "solver_analyse": "pp",
    "solver_analysis": "pp",
    "factor": "pp",
    "refactor": "plp",
    "warm_up": "ppd",
    "cancel": "p",
    "get_outcome": "pp",
    "get_statistics": "pp",
    "profile": "pplp",
    "increase_quality": "pp",
    "reset_quality": "p",
    "solve": "plplpl",
    "solve_refined": "plplplp",
    "solve_part": "pilplpl",
    "workspace_create": "pp",
    "enquire": "ppppp",
    "alter": "ppp",
    "lower": "plpppp",
    "log_determinant": "ppp",
    "condition": "pp",
    "null_space": "plpl",
    "schur_complement": "ppl",
    "schur_reduce": "plplpl",
    "schur_expand": "plplplpl",
    "inverse_diagonal": "pp",
    "inverse_entries": "pippp",
    "solve_sparse": "pippipp",
    "changed_create": "piip",
    "changed_add": "piipp",
    "changed_remove": "pi",
    "changed_restore": "pi",
    "changed_add_term": "pdipp",
    "changed_apply": "p",
    "changed_discard": "p",
    "changed_clear": "p",
    "changed_contains": "pip",
    "changed_get_info": "pp",
    "batch_create": "pippp",
    "batch_free": "p",
    "batch_warm_up": "p",
    "batch_factor": "pipl",
    "batch_get_info": "pp",
    "batch_outcomes": "ppppp",
    "batch_solve": "pplpl",
    "certify": "pilp",
    "certificate_get_info": "pp",
    "certificate_error_bound": "pppp",
    "certificate_free": "p",
    "kkt_create": "llpp",
    "kkt_factor": "ppd",
    "kkt_refactor": "plpd",
    "kkt_warm_up": "ppdd",
    "kkt_get_shifts": "pp",
    "lu_default_options": "pz",
    "lu_create": "pp",
    "lu_free": "p",
    "lu_factor": "ppp",
    "lu_refactor": "p",
    "lu_update": "piipp",
    "lu_replace": "piipp",
    "lu_ftran": "plplp",
    "lu_btran": "plplp",
    "lu_ftran_sparse": "pppp",
    "lu_btran_sparse": "pppp",
    "lu_get_info": "pp",
    "lu_deficiency": "ppp",
    "lu_repair": "p",
    "lu_triangle": "pilpppp",
    "lu_enquire": "ppppp",
}
