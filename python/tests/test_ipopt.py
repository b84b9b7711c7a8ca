"""The manual's section on Ipopt. It needs CasADi, cyipopt and Pyomo, and a process of its own."""

from pathlib import Path

import snippets

import stirrup


def test_the_snippets_solve_with_the_wheels_plug_in():
    maps = Path("/proc/self/maps")
    assert "libjvm" not in maps.read_text()
    snippets.run(snippets.read("docs/python.md").split(snippets.IPOPT_HEADING)[1])
    runtime = next(line for line in maps.read_text().splitlines() if "libjvm" in line)
    assert stirrup.__path__[0] in runtime
    # The package shares the runtime that the plug-in started.
    assert stirrup.ldl([[0, 1], [1, 1]]).inertia == (1, 1, 0)
