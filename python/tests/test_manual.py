"""Runs the manual's Python, the docstrings' examples and the worked examples."""

import doctest
import runpy
import sys

import numpy as np
import pytest
import snippets

import stirrup


@pytest.mark.parametrize("page", ["docs/python.md", "python/README.md"])
def test_snippets(sp, page):
    snippets.run(snippets.read(page).split(snippets.IPOPT_HEADING)[0])


def test_docstrings():
    runner, finder = doctest.DocTestRunner(), doctest.DocTestFinder(recurse=False)
    for public in stirrup, *(getattr(stirrup, name) for name in stirrup.__all__):
        assert public.__doc__
        for test in finder.find(public, globs={"stirrup": stirrup}):
            runner.run(test)
    assert (runner.failures, runner.tries > 10) == (0, True)


@pytest.fixture
def example(need, sp, tmp_path, monkeypatch):
    need("matplotlib").use("agg")

    def run(name):
        picture = tmp_path / "picture.png"
        monkeypatch.setattr(sys, "argv", [name, str(picture)])
        names = runpy.run_path(str(snippets.ROOT / "examples/python" / name))
        assert names["plt"].imread(picture).std() > 0.05
        return names

    return run


def test_many_sources(example):
    names = example("many_sources.py")
    assert abs(names["a"] @ names["fields"] - names["b"]).max() < 1e-9 * names["b"].max()
    assert abs(names["heard"] - names["heard"].T).max() < 1e-8 * abs(names["heard"]).max()


def test_count_eigenvalues(example, need):
    names = example("count_eigenvalues.py")
    # This goes through SuperLU, and finds all the eigenvalues from the first.
    values = np.sort(need("scipy.sparse.linalg").eigsh(names["a"], 101, sigma=0)[0])
    assert names["low"] <= values[99] <= names["high"]
    assert names["value"] == pytest.approx(values[99], rel=1e-10)
    below = names["shifts"] < values[-1]
    assert list(names["counts"][below]) == list(np.searchsorted(values, names["shifts"][below]))


def test_interior_point(example):
    names = example("interior_point.py")
    assert names["energy"] == pytest.approx(np.pi / 8, rel=1e-3)
    assert names["u"].mean() == pytest.approx(0.4)
    assert names["shifts"].max() > names["shifts"][-1] == 0
