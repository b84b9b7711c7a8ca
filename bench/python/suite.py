"""Times the Python package against SciPy's splu and qdldl, and prints each figure with its target.

splu runs with its defaults and in its symmetric mode, and the faster one that is right counts. A
peer that passes its time is stopped and counted at that time, so the ratio is then an upper bound.
"""

import argparse
import json
import os
import platform
import re
import signal
import statistics
import subprocess
import sys
import tempfile
import warnings
from importlib.metadata import version
from pathlib import Path

import scipy.io
import scipy.sparse as sp
import solvers

# A solution without refinement counts as right up to this backward error.
RIGHT = 1e-8
# "Tiny" is the order of the smallest systems in the corpus.
TINY_ORDER = 100


def parse_arguments():
    parser = argparse.ArgumentParser(prog="bench/run python", description=__doc__)
    add = parser.add_argument
    add("--corpus", type=Path, default=os.environ.get("STIRRUP_CORPUS"), help="the corpus folder")
    add("--matrices", default="", help="a regular expression for names such as large/cvxqp3")
    add("--rounds", type=int, default=3, help="the least calls for a warm time (3)")
    add("--turn", type=float, default=0.5, help="the least seconds for a warm time (0.5)")
    add("--budget", type=float, default=4, help="the least seconds before a peer is stopped (4)")
    add("--out", type=Path, default=Path(), help="the folder for python.md and python.json")
    arguments = parser.parse_args()
    if arguments.corpus is None or arguments.rounds < 1 or arguments.budget <= 0:
        parser.error("--corpus is needed, and --rounds and --budget must be positive")
    return arguments


def in_new_process(name, file, seconds, rounds, turn):
    """Returns the times and the error, or the seconds at which it was stopped, or why it failed."""
    command = [sys.executable, "-B", solvers.__file__, name, file, seconds, rounds, turn]
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    if done.stdout:
        return json.loads(done.stdout.splitlines()[-1])
    if done.returncode == -signal.SIGALRM:
        return {"first": seconds, "warm": seconds, "stopped": True}
    return {"failed": (done.stderr.strip().splitlines() or [f"status {done.returncode}"])[-1]}


def is_right(result):
    return result.get("error", 1) <= RIGHT


def in_this_process(name, a, arguments):
    b = solvers.right_hand_side(a)
    work = solvers.SOLVERS[name](a, b)
    error = solvers.backward_error(a, work(), b)
    # Only the later half counts, and the first gives the JIT its time.
    warm = solvers.warm_seconds(work, arguments.rounds, 3 * arguments.turn)
    return {"warm": warm, "error": error}


def best_splu(file, seconds, arguments):
    best = {"failed": "no setting gave a right answer"}
    for name in "splu_symmetric", "splu_general":
        result = in_new_process(name, file, seconds, arguments.rounds, arguments.turn)
        finished = is_right(result) and (not is_right(best) or result["warm"] < best["warm"])
        if finished or ("stopped" in result and "failed" in best):
            best = result | {"setting": name}
        if is_right(best):
            seconds = min(seconds, 2 * best["first"])
    return best


def measure(name, a, file, arguments):
    row = {"name": name, "n": a.shape[0]}
    if not name.startswith("small/"):
        row["stirrup"] = in_this_process("stirrup_whole", a, arguments)
        # Long enough that a peer which is stopped has lost by the target's margin.
        seconds = max(arguments.budget, 5 * row["stirrup"]["warm"])
        row["splu"] = best_splu(file, seconds, arguments)
        if row["splu"].get("first", 0) > 2:
            row["new_process"] = in_new_process("stirrup_whole", file, 600, 0, 0)
    row["qdldl"] = in_new_process(
        "qdldl_again", file, arguments.budget, arguments.rounds, arguments.turn
    )
    if is_right(row["qdldl"]):
        row["refactor"] = in_this_process("stirrup_again", a, arguments)
    if a.shape[0] <= TINY_ORDER:
        row["solve"] = solve_seconds(a, arguments)
    return row


def solve_seconds(a, arguments):
    import stirrup

    b, batch = solvers.right_hand_side(a), range(50)
    with stirrup.ldl(a) as f:

        def work():
            for _ in batch:
                f.solve(b)

        return solvers.warm_seconds(work, arguments.rounds, 4 * arguments.turn) / len(batch)


def import_seconds():
    program = (
        "import numpy, time; began = time.perf_counter(); import stirrup; "
        "print(time.perf_counter() - began)"
    )
    runs = [subprocess.check_output([sys.executable, "-c", program]) for _ in range(5)]
    return statistics.median(map(float, runs))


def ratio(row, ours, peer, time):
    ours, peer = row.get(ours, {}), row.get(peer, {})
    return ours[time] / peer[time] if time in ours and time in peer else None


def figure(label, ratios, target):
    ratios = [value for value in ratios if value is not None]
    if not ratios:
        return f"| {label} | not measured | ≤ {target} | |"
    mean = statistics.geometric_mean(ratios)
    text = f"{mean:.3g} over {len(ratios)} matrices; the worst is {max(ratios):.3g}"
    return f"| {label} | {text} | ≤ {target} | {'met' if mean <= target else 'MISSED'} |"


def time_figure(label, value, target, unit):
    if value is None:
        return f"| {label} | not measured | ≤ {target} {unit} | |"
    verdict = "met" if value <= target else "MISSED"
    return f"| {label} | {value:.3g} {unit} | ≤ {target} {unit} | {verdict} |"


def cell(result, time="warm"):
    if result is None:
        return ""
    if "failed" in result:
        return "failed"
    if "stopped" in result:
        return f"> {1e3 * result[time]:.0f}"
    return f"{1e3 * result[time]:.4g}" + ("" if is_right(result) else " (wrong)")


def page(results):
    rows = results["matrices"]
    small = [row for row in rows if row["name"].startswith("small/")]
    others = [row for row in rows if row not in small]
    solves = [1e6 * row["solve"] for row in rows if "solve" in row]
    whole = [ratio(row, "stirrup", "splu", "warm") for row in others]
    cold = [ratio(row, "new_process", "splu", "first") for row in others]
    again = [[ratio(row, "refactor", "qdldl", "warm") for row in part] for part in (others, small)]
    lines = [
        "# Python\n",
        f"{results['versions']}. Ratios are geometric means.\n",
        "| figure | measured | target | |\n|---|---|---|---|",
        figure("analyse, factor and solve over `splu`, warm", whole, 0.2),
        figure("the same in a new process, where `splu` takes over 2 s", cold, 0.5),
        figure("refactor and solve over `qdldl`, where that is right", again[0], 1),
        figure("the same on the small systems", again[1], 1),
        time_figure(
            f"the slowest warm `solve` with n ≤ {TINY_ORDER}", max(solves, default=None), 5, "µs"
        ),
        time_figure("`import stirrup`, beyond NumPy's", 1e3 * results["import"], 30, "ms"),
        "\nTimes are in ms. A peer that was stopped counts at that time in a ratio with `splu`,",
        "and is left out of a ratio with `qdldl`, whose answer is then unknown.\n",
        "| matrix | n | Stirrup | in a new process | `splu` | Stirrup again | `qdldl` again |",
        "|---|--:|--:|--:|--:|--:|--:|",
    ]
    for row in rows:
        cells = [cell(row.get(key)) for key in ("stirrup", "splu", "refactor", "qdldl")]
        cells.insert(1, cell(row.get("new_process"), "first"))
        lines.append(f"| {row['name']} | {row['n']} | {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def main():
    arguments = parse_arguments()
    import stirrup

    warnings.simplefilter("ignore", stirrup.StirrupWarning)
    files = {
        f"{folder}/{file.name.split('.')[0]}": file
        for folder in ("small", "medium", "large")
        for file in sorted((arguments.corpus / folder).glob("*.mtx*"))
    }
    files = {name: file for name, file in files.items() if re.search(arguments.matrices, name)}
    if not files:
        print(f"no matrix in {arguments.corpus} matches", file=sys.stderr)
        return 2
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "qdldl"))
    versions = f"Python {platform.python_version()}, {packages}, {os.cpu_count()} processors"
    results = {"versions": versions, "import": import_seconds(), "matrices": []}
    arguments.out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        for name, file in files.items():
            print(name, file=sys.stderr, flush=True)
            a, saved = (
                sp.csc_matrix(scipy.io.mmread(file, spmatrix=False), dtype=float),
                Path(scratch, "a.npz"),
            )
            sp.save_npz(saved, a, compressed=False)
            results["matrices"].append(measure(name, a, saved, arguments))
            (arguments.out / "python.json").write_text(json.dumps(results, indent=1))
            (arguments.out / "python.md").write_text(page(results), encoding="utf-8")
    print(page(results))
    keys = "stirrup", "new_process", "refactor"
    return int(not all(is_right(row[k]) for row in results["matrices"] for k in keys if k in row))


if __name__ == "__main__":
    sys.exit(main())
