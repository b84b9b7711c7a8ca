"""conda-forge's Ipopt on the plug-in, against the same Ipopt on MUMPS."""

import sys

import casadi as ca
import pytest
from conftest import ROOT, run

sys.path.insert(0, str(ROOT / "bench/ipopt"))
import solve

# The beam is nonconvex, the transport problem has a redundant row, and the rocket a dense column.
MODELS = ["cartpole:20", "beam:40", "transport:8", "rocket:50", "elliptic:10:2"]


def plug_in(bundle, name):
    return {"linear_solver": name, "hsllib": str(bundle / "lib/libstirrup_ipopt.so")}


def check_against_mumps(model, options):
    (expected,) = solve.solves(model, 1, {"linear_solver": "mumps"})
    (actual,) = solve.solves(model, 1, options)
    assert actual["status"] == expected["status"] == "Solve_Succeeded"
    assert actual["objective"] == pytest.approx(expected["objective"], rel=1e-6)
    assert actual["iterations"] <= 1.1 * expected["iterations"] + 1


@pytest.mark.parametrize("name", ["ma97", "ma57", "ma27"])
@pytest.mark.parametrize("model", MODELS)
def test_the_result_is_that_of_mumps(bundle, model, name):
    check_against_mumps(model, plug_in(bundle, name))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("ma97", {"ma97_order": "best"}),
        ("ma97", {"ma97_order": "matched-auto", "ma97_scaling": "mc64"}),
        ("ma97", {"ma97_order": "matched-metis", "ma97_scaling": "mc64"}),
        ("ma97", {"ma97_u": 0.1, "ma97_umax": 0.5, "ma97_print_level": 0}),
        ("ma57", {"linear_system_scaling": "mc19", "linear_scaling_on_demand": "no"}),
        ("ma27", {"start_with_resto": "yes"}),
    ],
)
def test_ipopts_options(bundle, name, options):
    check_against_mumps("elliptic:10:2", plug_in(bundle, name) | options)


def logged(bundle, tmp_path, name, problem, **options):
    log = tmp_path / "log"
    settings = {"print_level": 0, "sb": "yes", "output_file": str(log), "file_print_level": 7}
    settings |= plug_in(bundle, name) | options
    nlp = ca.nlpsol("nlp", "ipopt", problem, {"ipopt": settings, "print_time": False})
    x = nlp(x0=[3, 1, 2], lbg=0, ubg=0)["x"].full().ravel()
    status = nlp.stats()["return_status"]
    del nlp
    return status, x, log.read_text()


X = ca.SX.sym("x", 3)


@pytest.mark.parametrize("name", ["ma97", "ma57", "ma27"])
def test_singular_is_reported(bundle, tmp_path, name):
    twice = {"x": X, "f": ca.sumsqr(X), "g": ca.vertcat(ca.sum1(X) - 3, 2 * ca.sum1(X) - 6)}
    status, x, log = logged(bundle, tmp_path, name, twice)
    assert (status, x) == ("Solve_Succeeded", pytest.approx([1, 1, 1]))
    assert {"ma97": "rank 4 of 5", "ma57": "rank = 4", "ma27": "IFLAG = 3, IERROR = 4"}[name] in log


@pytest.mark.parametrize("name", ["ma97", "ma57", "ma27"])
def test_higher_quality_is_served(bundle, tmp_path, name):
    sphere = {"x": X, "f": ca.sum1(X), "g": ca.sumsqr(X) - 3}
    unreachable = {"residual_ratio_max": 1e-30, "residual_ratio_singular": 1e-5}
    status, x, log = logged(bundle, tmp_path, name, sphere, **unreachable)
    assert (status, x) == ("Solve_Succeeded", pytest.approx([-1, -1, -1]))
    assert "Increasing pivot tolerance" in log


def test_an_infeasible_problem_passes_through_restoration(bundle, tmp_path):
    empty = {"x": X, "f": ca.sum1(X), "g": ca.sumsqr(X) + 1}
    assert logged(bundle, tmp_path, "ma97", empty)[0] == "Infeasible_Problem_Detected"


def test_a_missing_runtime_fails_the_solve_and_not_the_process(bundle):
    options = str(plug_in(bundle, "ma97")).replace("'", '"')
    script = sys.executable, "-B", solve.__file__, "beam:5", "1", options
    output = run(*script, STIRRUP_JAVA_HOME="/absent")
    assert '"status"' in output
    assert "Solve_Succeeded" not in output
