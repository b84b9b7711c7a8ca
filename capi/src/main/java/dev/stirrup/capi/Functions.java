package dev.stirrup.capi;

import java.util.Arrays;

/**
 * The table of C functions. Each is linked by its name at its first call, and is known by a number
 * from then on. Number 0 links the others.
 */
final class Functions {
  /** The Java side of one C function. */
  interface Body {
    /** Takes the arguments, does the work, and returns the result for C. */
    int serve(Call call);
  }

  private static volatile Body[] linked = {Functions::link};

  private Functions() {}

  static Body get(int number) {
    return linked[number];
  }

  /** Takes a name, and returns a number for it. */
  private static synchronized int link(Call call) {
    Body[] grown = Arrays.copyOf(linked, linked.length + 1);
    grown[grown.length - 1] = named(Native.text(call.word()));
    linked = grown;
    return grown.length - 1;
  }

  static Body named(String name) {
    return switch (name) {
      case "stirrup_private_interior_point" -> FactorCalls::createInteriorPoint;
      case "stirrup_default_options" -> OptionStructs::defaults;
      case "stirrup_analyse" -> AnalysisHandle::analyse;
      case "stirrup_analysis_get_info" -> AnalysisHandle::info;
      case "stirrup_analysis_tree" -> AnalysisHandle::tree;
      case "stirrup_analysis_structural_rank" -> AnalysisHandle::structuralRank;
      case "stirrup_analysis_free" -> call -> call.free("analysis", AnalysisHandle.class);
      case "stirrup_solver_create" -> FactorCalls::create;
      case "stirrup_solver_free" -> call -> call.free("solver", SolverHandle.class);
      case "stirrup_solver_analyse" -> FactorCalls::analyse;
      case "stirrup_solver_analysis" -> FactorCalls::analysis;
      case "stirrup_factor" -> FactorCalls::factor;
      case "stirrup_refactor" -> FactorCalls::refactor;
      case "stirrup_warm_up" -> FactorCalls::warmUp;
      case "stirrup_cancel" -> FactorCalls::cancel;
      case "stirrup_get_outcome" -> ReportCalls::outcome;
      case "stirrup_get_statistics" -> ReportCalls::statistics;
      case "stirrup_profile" -> ReportCalls::profile;
      case "stirrup_increase_quality" -> FactorCalls::increaseQuality;
      case "stirrup_reset_quality" -> FactorCalls::resetQuality;
      case "stirrup_solve" -> SolveCalls::solve;
      case "stirrup_solve_refined" -> SolveCalls::solveRefined;
      case "stirrup_solve_part" -> SolveCalls::solvePart;
      case "stirrup_workspace_create" -> FactorCalls::createWorkspace;
      case "stirrup_enquire" -> ViewCalls::enquire;
      case "stirrup_alter" -> ViewCalls::alter;
      case "stirrup_lower" -> ViewCalls::lower;
      case "stirrup_log_determinant" -> ViewCalls::logDeterminant;
      case "stirrup_condition" -> ViewCalls::condition;
      case "stirrup_null_space" -> ViewCalls::nullSpace;
      case "stirrup_schur_complement" -> SolveCalls::complement;
      case "stirrup_schur_reduce" -> SolveCalls::reduce;
      case "stirrup_schur_expand" -> SolveCalls::expand;
      case "stirrup_inverse_diagonal" -> InverseCalls::diagonal;
      case "stirrup_inverse_entries" -> InverseCalls::entries;
      case "stirrup_solve_sparse" -> InverseCalls::solve;
      case "stirrup_changed_create" -> ChangeCalls::create;
      case "stirrup_changed_add" -> ChangeCalls::add;
      case "stirrup_changed_remove" -> ChangeCalls::remove;
      case "stirrup_changed_restore" -> ChangeCalls::restore;
      case "stirrup_changed_add_term" -> ChangeCalls::addTerm;
      case "stirrup_changed_apply" -> ChangeCalls::apply;
      case "stirrup_changed_discard" -> ChangeCalls::discard;
      case "stirrup_changed_clear" -> ChangeCalls::clear;
      case "stirrup_changed_contains" -> ChangeCalls::contains;
      case "stirrup_changed_get_info" -> ChangeCalls::info;
      case "stirrup_batch_create" -> BatchHandle::create;
      case "stirrup_batch_free" -> call -> call.free("batch", BatchHandle.class);
      case "stirrup_batch_warm_up" -> call -> BatchHandle.own(call).warmUp();
      case "stirrup_batch_factor" -> call -> BatchHandle.own(call).factor(call);
      case "stirrup_batch_get_info" -> call -> BatchHandle.own(call).info(call);
      case "stirrup_batch_outcomes" -> call -> BatchHandle.own(call).outcomes(call);
      case "stirrup_batch_solve" -> call -> BatchHandle.own(call).solve(call);
      case "stirrup_certify" -> CertificateHandle::certify;
      case "stirrup_certificate_get_info" -> CertificateHandle::info;
      case "stirrup_certificate_error_bound" -> CertificateHandle::errorBound;
      case "stirrup_certificate_free" -> call -> call.free("certificate", CertificateHandle.class);
      case "stirrup_kkt_create" -> FactorCalls::createKkt;
      case "stirrup_kkt_factor" -> FactorCalls::factorKkt;
      case "stirrup_kkt_refactor" -> FactorCalls::refactorKkt;
      case "stirrup_kkt_warm_up" -> FactorCalls::warmUpKkt;
      case "stirrup_kkt_get_shifts" -> ReportCalls::shifts;
      case "stirrup_lu_default_options" -> OptionStructs::luDefaults;
      case "stirrup_lu_create" -> LuHandle::create;
      case "stirrup_lu_free" -> call -> call.free("lu", LuHandle.class);
      case "stirrup_lu_factor" -> call -> LuHandle.own(call).factor(call);
      case "stirrup_lu_refactor" -> call -> LuHandle.own(call).refactor();
      case "stirrup_lu_update" -> call -> LuHandle.own(call).update(call);
      case "stirrup_lu_replace" -> call -> LuHandle.own(call).replace(call);
      case "stirrup_lu_ftran" -> call -> LuHandle.own(call).solve(call, false);
      case "stirrup_lu_btran" -> call -> LuHandle.own(call).solve(call, true);
      case "stirrup_lu_ftran_sparse" -> call -> LuHandle.own(call).solveSparse(call, false);
      case "stirrup_lu_btran_sparse" -> call -> LuHandle.own(call).solveSparse(call, true);
      case "stirrup_lu_get_info" -> call -> LuHandle.own(call).info(call);
      case "stirrup_lu_deficiency" -> call -> LuHandle.own(call).deficiency(call);
      case "stirrup_lu_repair" -> call -> LuHandle.own(call).repair();
      case "stirrup_lu_triangle" -> call -> LuHandle.own(call).triangle(call);
      case "stirrup_lu_enquire" -> call -> LuHandle.own(call).enquire(call);
      default -> throw new UnsupportedOperationException("the runtime lacks " + name);
    };
  }
}
