"""Solves models with Ipopt on Stirrup, MUMPS and SPRAL, each in a new process, and compares."""

import argparse
import json
import math
import os
import re
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = HERE.parents[1] / ".build"

MODELS = {
    "cartpole40": "cartpole:40",
    "hs118": "qp:HS118.mat",
    "qafiro": "qp:QAFIRO.mat",
    "qadlittl": "qp:QADLITTL.mat",
    "opf14": "opf:pglib_opf_case14_ieee.m",
    "opf30": "opf:pglib_opf_case30_ieee.m",
    "opf118": "opf:pglib_opf_case118_ieee.m",
    "opf300": "opf:pglib_opf_case300_ieee.m",
    "opf793": "opf:pglib_opf_case793_goc.m",
    "opf1354": "opf:pglib_opf_case1354_pegase.m",
    "elliptic2d": "elliptic:120:2",
    "elliptic3d": "elliptic:22:3",
    "rocket": "rocket:1600",
    "steering": "steering:1600",
    "beam": "beam:250",
    "transport": "transport:100",
    "cvxqp3_m": "qp:CVXQP3_M.mat",
    "cvxqp2_l": "qp:CVXQP2_L.mat",
    "cont101": "qp:CONT-101.mat",
    "aug3dcqp": "qp:AUG3DCQP.mat",
    "liswet1": "qp:LISWET1.mat",
    "qscorpio": "qp:QSCORPIO.mat",
    "stcqp2": "qp:STCQP2.mat",
}

# With Ipopt's defaults SPRAL analyses again for every matrix, and is several times slower.
SPRAL = {"linear_solver": "spral", "spral_order": "metis", "spral_nemin": 8}
SOLVERS = {
    "mumps": {"linear_solver": "mumps"},
    "spral": SPRAL | {"spral_scaling": "none"},
    "spral_scaled": SPRAL | {"spral_scaling": "auction"},
    "stirrup": {"linear_solver": "ma97", "hsllib": str(BUILD / "bundle/lib/libstirrup_ipopt.so")},
}
# SPRAL needs both. The second pins threads, so no other solver gets it.
SPRAL_VARIABLES = {"OMP_CANCELLATION": "TRUE", "OMP_PROC_BIND": "TRUE"}

MOST_SECONDS = 60.0
# Ipopt prints its timers to the millisecond, so shorter times give no ratio.
LEAST_LINEAR_SECONDS = 0.01
OBJECTIVE_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Run:
    """The first solve in a process, and the time in the linear solver during the last."""

    status: str = "crashed"
    iterations: int = 0
    objective: float = math.nan
    seconds: float = math.inf
    linear: float = math.inf

    def agrees_with(self, other: "Run") -> bool:
        tolerance = OBJECTIVE_TOLERANCE * max(1, abs(other.objective))
        return self.status == other.status and abs(self.objective - other.objective) <= tolerance


def run(model: str, solver: str, flags: argparse.Namespace, limit: float) -> Run:
    options = json.dumps(SOLVERS[solver] | {"max_wall_time": limit})
    child = subprocess.run(
        [sys.executable, "-B", HERE / "solve.py", model, str(flags.solves), options],
        cwd=flags.data if flags.data.is_dir() else None,
        env=os.environ | (SPRAL_VARIABLES if "spral" in solver else {}),
        stdout=subprocess.PIPE,
        text=True,
        check=False,
    )
    lines = [json.loads(line) for line in child.stdout.splitlines() if line.startswith("{")]
    if child.returncode != 0 or not lines:
        return Run()
    whole = len(lines) == flags.solves and lines[-1]["status"] == lines[0]["status"]
    return Run(**lines[0] | {"linear": lines[-1]["linear"] if whole else math.inf})


def measure(model: str, flags: argparse.Namespace) -> dict[str, Run]:
    """Returns each solver's run with the least times of all rounds."""
    best: dict[str, Run] = {}
    for _ in range(flags.rounds):
        for solver in SOLVERS:
            # A peer that has taken this long can no longer be the faster one.
            limit = 2 * best["mumps"].seconds + 1 if "spral" in solver else MOST_SECONDS
            new = run(model, solver, flags, min(limit, MOST_SECONDS))
            old = best.get(solver, new)
            times = {
                "seconds": min(old.seconds, new.seconds),
                "linear": min(old.linear, new.linear),
            }
            best[solver] = Run(**vars(new) | times)
    return best


def right_peers(runs: dict[str, Run]) -> list[Run]:
    spral = runs["spral"], runs["spral_scaled"]
    return [runs["mumps"], *(run for run in spral if run.agrees_with(runs["mumps"]))]


def row(name: str, runs: dict[str, Run]) -> str:
    def cell(run: Run) -> str:
        if not run.agrees_with(runs["mumps"]):
            return f"{run.status}, {run.objective:.9g}"
        return f"{run.iterations}, {run.seconds:.3f}, {run.linear:.3f}"

    return "| " + " | ".join([name, *(cell(runs[solver]) for solver in SOLVERS)]) + " |"


def figure(name: str, value: float | None, target: float, unit: str = "") -> str:
    if value is None:
        return f"| {name} | no such model was run | ≤ {target}{unit} | |"
    verdict = "met" if value <= target else "MISSED"
    return f"| {name} | {value:.3g}{unit} | ≤ {target}{unit} | {verdict} |"


def model_figures(results: dict[str, dict[str, Run]]) -> list[str]:
    def mean(ratios: list[float]) -> float | None:
        return statistics.geometric_mean(ratios) if ratios else None

    wrong, iterations, large, small, warm = 0, [], [], [], []
    for runs in results.values():
        ours, mumps, peers = runs["stirrup"], runs["mumps"], right_peers(runs)
        wrong += not ours.agrees_with(mumps)
        iterations.append(ours.iterations / max(1, mumps.iterations))
        if mumps.seconds > 1:
            large.append(ours.seconds / min(peer.seconds for peer in peers))
        else:
            small.append(ours.seconds - mumps.seconds)
        if (linear := min(peer.linear for peer in peers)) >= LEAST_LINEAR_SECONDS:
            warm.append(max(ours.linear, 0.0005) / linear)
    return [
        figure(f"of {len(results)} models, those whose result differs from MUMPS's", wrong, 0),
        figure("iterations over MUMPS's, worst", max(iterations, default=None), 1.1),
        figure(f"new process over the faster peer, mean of {len(large)} slow", mean(large), 0.7),
        figure("new process beyond MUMPS, worst of the rest", max(small, default=None), 0.4, " s"),
        figure(f"linear solver over the faster peer, warm, mean of {len(warm)}", mean(warm), 0.3),
    ]


def door_figures() -> list[str]:
    def probe(*words: str) -> list[float]:
        command = [BUILD / "ipopt-probe", BUILD / "bundle/lib/libstirrup.so", *words]
        return [float(line) for line in subprocess.check_output(command, text=True).split()]

    first = statistics.median(probe()[0] for _ in range(9))
    _, crossing, solve = probe("warm")
    archive = max(BUILD.glob("stirrup-*.tar.gz"), key=lambda file: file.stat().st_mtime)
    return [
        figure("from dlopen to the first small solution, median of 9", first, 0.15, " s"),
        figure("a warm call from C", 1e6 * crossing, 0.3, " µs"),
        f"| a warm solve of order 3 from C | {1e6 * solve:.3g} µs | | |",
        figure("the tar.gz", archive.stat().st_size / 1e6, 45, " MB"),
    ]


def parse_flags() -> argparse.Namespace:
    corpus = Path(os.environ.get("STIRRUP_CORPUS", HERE.parents[2] / "shared/corpus"))
    parser = argparse.ArgumentParser(prog="bench/run ipopt", description=__doc__)
    parser.add_argument("--only", default="", help="a regular expression for the models' names")
    parser.add_argument("--rounds", type=int, default=1, help="new processes; the best time counts")
    parser.add_argument("--solves", type=int, default=2, help="in each process; the last is warm")
    parser.add_argument(
        "--data",
        type=Path,
        default=corpus.parent / "ipopt/data",
        help="the folder of the PGLib cases and the Maros-Meszaros QPs",
    )
    parser.add_argument("--out", type=Path, default=BUILD / "results", help="the report's folder")
    flags = parser.parse_args()
    if flags.rounds < 1 or flags.solves < 2:
        parser.error("--rounds must be at least 1, and --solves at least 2")
    return flags


def main() -> None:
    flags = parse_flags()
    flags.out.mkdir(parents=True, exist_ok=True)
    with (flags.out / "ipopt.md").open("w", encoding="utf-8") as report:

        def say(*lines: str) -> None:
            for stream in (sys.stdout, report):
                print(*lines, sep="\n", file=stream, flush=True)

        head = "| figure | measured | target | |", "|---|---|---|---|"
        say(*head, *door_figures(), "")
        say(
            "Each cell has the iterations, the seconds of the first solve in a new process, and",
            f"the seconds in the linear solver during solve {flags.solves}. Means are geometric.",
            "",
        )
        say("| model | MUMPS | SPRAL | SPRAL, scaled | Stirrup |", "|---|---|---|---|---|")
        results = {}
        for name, model in MODELS.items():
            if not re.search(flags.only, name):
                continue
            if "." in model and not (flags.data / model.split(":")[1]).is_file():
                say(f"| {name} | left out: its file is not in --data | | | |")
                continue
            results[name] = measure(model, flags)
            say(row(name, results[name]))
            (flags.out / "ipopt.json").write_text(json.dumps(results, default=vars, indent=1))
        say("", *head, *model_figures(results))


if __name__ == "__main__":
    main()
