"""The C library: its API, its manners as a guest, and the bundle around it."""

import os
import re
import shutil
import signal
import sys
from pathlib import Path

import pytest
from conftest import ROOT, compile_c, run, unpack

API = sorted((ROOT / "capi/src/test/c").glob("*.c"))
NOTICE = "WARNING: Using incubator modules: jdk.incubator.vector\n"
JDK = Path(os.environ["JAVA_HOME"])
DECLARED = set(
    re.findall(
        r"^\w[^(\n]*?(stirrup_\w+)\(", (ROOT / "capi/include/stirrup.h").read_text(), re.MULTILINE
    )
)


@pytest.fixture(scope="module")
def api(bundle):
    """The test program as a shared library too, so that a JVM can load it."""
    compile_c("compile_program", bundle / "api.so", bundle / "lib", "-shared", "-fPIC", *API)
    compile_c("compile_program", bundle / "api", bundle / "lib", bundle / "api.so")
    return bundle / "api"


@pytest.fixture(scope="module")
def guest(bundle):
    compile_c("compile_program", bundle / "guest", bundle / "lib", ROOT / "capi/src/guest/guest.c")
    return bundle / "guest"


def test_the_api(api):
    assert run(api) == ""


def test_the_api_under_sanitizers(bundle, tmp_path):
    flags = "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"
    (tmp_path / "stirrup").symlink_to(bundle / "lib/stirrup")
    compile_c("compile_libraries", tmp_path, *flags)
    compile_c("compile_program", tmp_path / "api", tmp_path, *flags, *API)
    # The JVM keeps its pointers where the leak checker does not look.
    (tmp_path / "leaks").write_text("leak:libjvm.so\nleak:libjimage.so\nleak:libjava.so\n")
    leaks = f"suppressions={tmp_path}/leaks:print_suppressions=0"
    assert (
        run(tmp_path / "api", LSAN_OPTIONS=leaks, STIRRUP_JAVA_OPTS="-Dstirrup.checked=true") == ""
    )


def test_the_api_on_another_java(api):
    assert run(api, errors=NOTICE, STIRRUP_JAVA_HOME=JDK, STIRRUP_JAVA_OPTS="-XX:+UseG1GC") == ""


def test_the_api_in_a_running_jvm(api):
    flags = "--enable-native-access=ALL-UNNAMED", "--add-modules=jdk.incubator.vector"
    run(JDK / "bin/javac", "-d", api.parent, ROOT / "capi/src/guest/java/Host.java")
    host = JDK / "bin/java", *flags, "-Xcheck:jni", "-cp", api.parent, "Host", f"{api}.so"
    # A second JVM would not be found, so the library can only have joined the first.
    assert run(*host, errors=NOTICE, STIRRUP_JAVA_HOME="/absent") == ""


def test_every_function_is_exported_and_tested(bundle):
    exported = run("nm", "-D", "--defined-only", "-j", bundle / "lib/libstirrup.so").split()
    assert {name for name in exported if not name.startswith("stirrup_private_")} == DECLARED
    assert DECLARED - set(re.findall(r"stirrup_\w+", "".join(f.read_text() for f in API))) == set()


@pytest.mark.parametrize(
    "host",
    [
        "handlers",
        "late_handler",
        "forks",
        "exit_while_working",
        "process_state",
        "deep_stack",
        "coroutine",
    ],
)
def test_a_host_is_left_alone(guest, host):
    # The small young generation makes the collector stop the threads often.
    assert run(guest, host, STIRRUP_JAVA_OPTS="-Xmn2m") == ""


def test_an_unlimited_stack(guest):
    run("bash", "-c", 'ulimit -s "$(ulimit -Hs)"; exec "$0" deep_stack', guest)


@pytest.mark.parametrize(
    ("host", "killer", "output"),
    [
        ("crash", signal.SIGSEGV, ""),
        ("late_reporter", signal.SIGSEGV, "reported"),
        ("interrupted", signal.SIGINT, ""),
    ],
)
def test_a_host_dies_as_it_would_alone(guest, tmp_path, host, killer, output):
    assert run(guest, host, status=-killer, cwd=tmp_path) == output
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("variable", "value", "cause"),
    [
        ("STIRRUP_JAVA_HOME", "/absent", "STIRRUP_JAVA_HOME has no JVM"),
        ("STIRRUP_JAVA_OPTS", "-XX:+NoSuchFlag", "NoSuchFlag"),
        ("STIRRUP_JAVA_OPTS", "-Xmx1k", "heap"),
    ],
)
def test_a_jvm_that_cannot_start_is_an_error(guest, variable, value, cause):
    assert cause in run(guest, "no_runtime", errors=".*", **{variable: value})


def test_dlclose_and_a_second_copy(bundle, tmp_path):
    shutil.copy(bundle / "lib/libstirrup.so", tmp_path / "copy.so")
    (tmp_path / "stirrup").symlink_to(bundle / "lib/stirrup")
    script = """if True:
        import _ctypes, ctypes, os, sys
        for name in sys.argv[1:]:
            library = ctypes.CDLL(name)
            os.chdir("/")
            solver = ctypes.c_void_p()
            assert library.stirrup_solver_create(None, None, ctypes.byref(solver)) == 0
            assert library.stirrup_solver_free(solver) == 0
            _ctypes.dlclose(library._handle)
    """
    names = "lib/libstirrup.so", bundle / "lib/libstirrup.so", tmp_path / "copy.so"
    run(sys.executable, "-c", script, *names, cwd=bundle)


def test_the_archive_fits_wherever_the_bundle_is(guest):
    flags = f"-XX:AOTMode=on -XX:AOTCache={guest.parent}/lib/stirrup/stirrup.aot"
    assert run(guest, "solve", STIRRUP_JAVA_OPTS=flags) == ""


def test_an_awkward_folder(guest, tmp_path):
    moved = unpack(tmp_path / "zwei Wörter")
    for locale in "C", "C.UTF-8":
        assert run(guest, "solve", LD_LIBRARY_PATH=moved / "lib", LC_ALL=locale) == ""
    (tmp_path / "link").symlink_to(moved / "bin/stirrup")
    assert re.fullmatch(r"stirrup \d+\.\d+\.\d+\n", run(tmp_path / "link", "--version", LC_ALL="C"))


def test_the_command(bundle, tmp_path):
    command, matrix = bundle / "bin/stirrup", ROOT / "examples/mpc.mtx"
    assert "inertia" in run(command, "solve", matrix).lower()
    run(command, "analyse", matrix, "--plot", tmp_path / "fill.png")
    assert (tmp_path / "fill.png").read_bytes().startswith(b"\x89PNG")
    assert "C2 has compiled every kernel" in run(command, "info")
    assert run(command, "--version", STIRRUP_JAVA_HOME=JDK) == run(command, "--version")
