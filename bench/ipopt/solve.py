"""Solves one model with Ipopt, several times in one process, and prints a line of JSON for each.

Usage: solve.py MODEL[:ARGUMENT...] SOLVES OPTIONS, where OPTIONS is JSON. Files that the model
names are read from the current folder.
"""

import json
import re
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import casadi as ca
import models

DEFAULTS = {"print_level": 0, "sb": "yes", "max_iter": 500, "linear_system_scaling": "none"}
# The inner timers miss MUMPS's factorizations. This one also holds Ipopt's copying of the values.
LINEAR_TIMER = re.compile(r"StdAugSystemSolverMultiSolve\.*:.*wall: *([\d.]+)\)")


def solves(model: str, count: int, options: dict[str, object]) -> Iterator[dict[str, object]]:
    """Yields the result of each solve. Every solve makes a new linear solver."""
    name, *arguments = model.split(":")
    problem, bounds = getattr(models, name)(*(int(a) if a.isdigit() else a for a in arguments))
    for _ in range(count):
        with tempfile.TemporaryDirectory() as folder:
            log = Path(folder, "log")
            timing = {"output_file": str(log), "file_print_level": 3}
            settings = DEFAULTS | timing | {"print_timing_statistics": "yes"} | options
            nlp = ca.nlpsol("nlp", "ipopt", problem, {"ipopt": settings, "print_time": False})
            start = time.perf_counter()
            objective = float(nlp(**bounds)["f"])
            seconds = time.perf_counter() - start
            stats = nlp.stats()
            del nlp  # That closes the log.
            yield {
                "status": stats["return_status"],
                "iterations": stats["iter_count"],
                "objective": objective,
                "seconds": seconds,
                "linear": sum(map(float, LINEAR_TIMER.findall(log.read_text()))),
            }
            if stats["return_status"] == "Maximum_WallTime_Exceeded":
                return


if __name__ == "__main__":
    for result in solves(sys.argv[1], int(sys.argv[2]), json.loads(sys.argv[3])):
        print(json.dumps(result), flush=True)
