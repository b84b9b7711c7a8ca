"""Unpacks the bundle's archive far from the checkout, and runs programs with no Java in sight."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[4]


def run(*command, status=0, errors="", cwd=None, **variables):
    """Returns what a command prints. It must end with that status, and its errors must match."""
    path = f"{Path(sys.executable).parent}:/usr/bin:/bin"
    child = subprocess.run(
        command,
        cwd=cwd,
        env={"PATH": path, "LC_ALL": "C.UTF-8"} | {k: str(v) for k, v in variables.items()},
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
    quiet = re.fullmatch(errors, child.stderr, re.DOTALL) is not None
    assert (child.returncode, quiet) == (status, True), child.stdout + child.stderr
    return child.stdout


def compile_c(function, *arguments):
    """Calls a function of capi/compile.sh."""
    script = f'set -e; . "$root/capi/compile.sh"; {function} "$@"'
    run("bash", "-c", script, "-", *arguments, root=ROOT, JAVA_HOME=os.environ["JAVA_HOME"])


def unpack(folder):
    archive = max((ROOT / ".build").glob("stirrup-*.tar.gz"), key=os.path.getmtime)
    folder.mkdir(exist_ok=True)
    # New dates, as a zip or a copy gives.
    run("tar", "-xzmf", archive, "--strip-components=1", "-C", folder)
    return folder


@pytest.fixture(scope="session")
def bundle(tmp_path_factory):
    return unpack(tmp_path_factory.mktemp("bundle"))
