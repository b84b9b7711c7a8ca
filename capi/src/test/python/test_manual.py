"""Runs the blocks of the manual's pages in order, and compares what they print with the page."""

import re
import shutil
import sys

import pytest
from conftest import ROOT, compile_c, run

BLOCK = re.compile(r"^```(\w+)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", ["c.md", "ipopt.md"])
def test_every_block_runs(bundle, tmp_path, page):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    blocks = BLOCK.findall((ROOT / "docs" / page).read_text())
    assert len(blocks) > 3
    for language, code, expected in blocks:
        assert language in ("sh", "python", "c")
        command = ["bash", "-ec", code] if language == "sh" else [sys.executable, "-c", code]
        if language == "c":
            (tmp_path / "block.c").write_text(code)
            command = [tmp_path / "block"]
            compile_c("compile_program", command[0], bundle / "lib", tmp_path / "block.c")
        output = run(*command, cwd=tmp_path, STIRRUP=bundle)
        assert expected in output, code
