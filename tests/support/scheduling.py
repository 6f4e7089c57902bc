"""A pytest plugin that marks the slow tests, and says which tests must run in the same process.

`make test-quick` leaves out the tests that are marked `slow`. `make test` spreads the tests over several
processes, and keeps those that share a server together.
"""

import gc

import pytest

from tests.support.servers import ROOT

_SERVER_FIXTURES = {"plant", "plant_on", "postgres"}
_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000


@pytest.hookimpl(tryfirst=True)  # The marks must be there before `-m` and xdist read them.
def pytest_collection_modifyitems(items):
    for test in items:
        if _needs_other_processes(test):
            test.add_marker("slow")
            test.add_marker(pytest.mark.xdist_group(_group_of(test)))


def pytest_collection_finish():
    """Spare the garbage collector all the modules that are loaded by now, which it would search again and again."""
    gc.freeze()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)


def _parameter(test, name):
    return test.callspec.params.get(name) if hasattr(test, "callspec") else None


def _needs_other_processes(test):
    is_system_test = test.path.is_relative_to(ROOT / "tests" / "system")
    uses_a_server = _parameter(test, "backend") == "postgresql" or not _SERVER_FIXTURES.isdisjoint(test.fixturenames)
    return is_system_test or uses_a_server


def _group_of(test):
    """Name the test's group, so that each server is started in only one process. By default a file is a group."""
    if "plant_on" in test.fixturenames:
        return f"{_parameter(test, 'backend') or 'sqlite'}-service"
    if _parameter(test, "backend") == "postgresql" or "postgres" in test.fixturenames:
        return "postgresql-server"
    file = test.path.relative_to(ROOT).with_suffix("").as_posix()
    installation = _parameter(test, "installation")
    return f"{file}-{installation}" if installation else file
