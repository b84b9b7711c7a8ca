"""Runs the Python blocks of the manual."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
IPOPT_HEADING = "\n## Ipopt\n"


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def run(text):
    """Runs the blocks in order. A comment after `print` is what it must print."""
    blocks = re.findall(r"```python\n(.*?)```", text, re.S)
    assert blocks
    printed = []
    names = {"print": lambda *values: printed.append(" ".join(map(str, values)))}
    for block in blocks:
        printed.clear()
        exec(block, names)
        assert printed == re.findall(r"print\(.*\)  # (.*)", block)
