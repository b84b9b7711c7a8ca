import importlib

import pytest
from hypothesis import HealthCheck, settings

# python/ci runs this one alone, in an environment that has Ipopt.
collect_ignore = ["test_ipopt.py"]

settings.register_profile(
    "default",
    max_examples=60,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile(
    "long", settings.get_profile("default"), max_examples=1000, derandomize=False
)
settings.load_profile("default")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that lacks a package")


@pytest.fixture
def need(request):
    """Imports an optional package, or skips the test."""
    return importlib.import_module if request.config.option.no_skips else pytest.importorskip


@pytest.fixture
def sp(need):
    return need("scipy.sparse")
