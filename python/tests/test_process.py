"""The package as a guest in a process, and what the wheel installs."""

import shutil
import signal
import subprocess
import sys
from importlib import metadata
from pathlib import Path

from snippets import ROOT
from support import python

import stirrup

# Makes the JVM stop its threads often, which compiled code notices through SIGSEGV.
SAFEPOINTS = "-XX:+UnlockDiagnosticVMOptions -XX:+SafepointALot -XX:GuaranteedSafepointInterval=1"


def test_importing_starts_nothing_and_nothing_is_printed():
    done = python("""
        import sys, stirrup
        stirrup.ipopt_options()
        assert "libjvm" not in open("/proc/self/maps").read()
        assert "scipy" not in sys.modules
        f = stirrup.ldl([[0, 1], [1, 1]])
        assert stirrup.__path__[0] in next(x for x in open("/proc/self/maps") if "libjvm" in x)
        assert "scipy" not in sys.modules
        sys.modules["scipy.sparse"] = None
        try:
            f.L
        except ImportError as error:
            assert "SciPy must be installed" in str(error)
        else:
            sys.exit("L needs SciPy")
        import atexit, support
        atexit.register(lambda: stirrup.ldl(support.saddle(600, 1, density=0.001)))
    """)
    assert done.stdout + done.stderr == ""


def test_a_runtime_that_cannot_start_is_an_error(tmp_path):
    program = """
        import stirrup
        try:
            stirrup.ldl([[1]])
        except stirrup.LibraryError as error:
            print(error)
    """
    assert str(tmp_path) in python(program, STIRRUP_JAVA_HOME=str(tmp_path)).stdout


def test_faulthandler_comes_and_goes_and_still_reports_a_crash():
    program = """
        import ctypes, faulthandler, resource, stirrup, support
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        a = support.saddle(300, 100, density=0.02)
        for change in [faulthandler.is_enabled] + 2 * [faulthandler.disable, faulthandler.enable]:
            change()
            for _ in range(4):
                assert stirrup.ldl(a).inertia == (300, 100, 0)
        print("survived", flush=True)
        ctypes.string_at(0)
    """
    done = python(
        program, "-X", "faulthandler", status=-signal.SIGSEGV, STIRRUP_JAVA_OPTS=SAFEPOINTS
    )
    assert done.stdout == "survived\n"
    assert done.stderr.count("Fatal Python error: Segmentation fault") == 1


def test_multiprocessing(tmp_path):
    script = tmp_path / "workers.py"
    script.write_text("""
import multiprocessing, warnings, stirrup

def negatives(shift):
    return stirrup.ldl([[1 - shift, 0], [0, 3 - shift]]).inertia.negative

def run(method):
    with multiprocessing.get_context(method).Pool(1) as pool:
        return pool.map(negatives, [0, 2, 4])

if __name__ == "__main__":
    warnings.simplefilter("ignore", DeprecationWarning)
    print(run("fork"))
    f = stirrup.ldl([[2]])
    print(run("spawn"), run("forkserver"))
    try:
        run("fork")
    except stirrup.LibraryError as error:
        print("spawn" in str(error), f.solve([4]))
""")
    done = python(script)
    assert (done.stdout, done.stderr) == ("[0, 1, 2]\n[0, 1, 2] [0, 1, 2]\nTrue [2.]\n", "")


def test_jupyter_interrupts_a_cell(need, tmp_path):
    manager = need("jupyter_client").KernelManager(transport="ipc", ip=str(tmp_path / "kernel"))
    manager.start_kernel(stderr=subprocess.DEVNULL)
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(120)
        cell = """
import numpy, stirrup
f = stirrup.ldl(numpy.eye(3))
print("begun", flush=True)
while True:
    f.warm_up(numpy.eye(3), 1000)
"""

        def interrupt(message):
            if "begun" in message["content"].get("text", ""):
                manager.interrupt_kernel()

        reply = client.execute_interactive(cell, output_hook=interrupt, timeout=120)
        assert reply["content"]["ename"] == "KeyboardInterrupt"
        cell = "f.refactor(-numpy.eye(3)); assert f.inertia == (0, 3, 0)"
        assert client.execute_interactive(cell, timeout=120)["content"]["status"] == "ok"
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_the_command():
    command = shutil.which("stirrup", path=Path(sys.executable).parent)
    done = subprocess.run([command, "solve", ROOT / "examples/mpc.mtx"], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"inertia" in done.stdout.lower()
    assert subprocess.run([command, "solve", "absent.mtx"], capture_output=True).returncode == 2


def test_the_wheel():
    assert ROOT not in Path(stirrup.__file__).parents
    assert metadata.version("stirrup") == stirrup.__version__
    assert "Tag: py3-none-manylinux_2_" in metadata.distribution("stirrup").read_text("WHEEL")
    assert Path(stirrup.__file__).with_name("py.typed").exists()
