"""What a request gets while its kernels are not compiled yet. The compiler and the solver are stand-ins."""

import threading
from types import SimpleNamespace

import pytest

from balancing import Request, parse_line
from balancing.core import plain_python
from balancing.planning.resolution import make_plan
from balancing.solving import cold_start, compilation
from tests.support.lines import line_of


@pytest.fixture
def compiler(monkeypatch):
    """A compiler that finishes only when it is waited for."""
    compiler = SimpleNamespace(is_done=False, requested=[])

    def load_in_background(families):
        compiler.requested.append(families)
        return SimpleNamespace(is_alive=lambda: not compiler.is_done, join=lambda _: setattr(compiler, "is_done", True))

    monkeypatch.setattr(compilation, "load_if_compiled", lambda _: compiler.is_done)
    monkeypatch.setattr(compilation, "load_in_background", load_in_background)
    monkeypatch.setattr(compilation, "start_compiling", compiler.requested.append)
    monkeypatch.setattr(compilation, "warm", lambda _: None)
    monkeypatch.setattr(plain_python, "_is_preferred_to_waiting", threading.Event())
    monkeypatch.setattr(plain_python, "claim_first_solve", lambda: False)
    return compiler


def solve(compiler, outcome_in_plain_python, tasks=3, stop=None):
    """Return the result, and for each run of the solver whether it was in plain Python."""
    runs = []

    def solver(_request, _stop):
        runs.append(plain_python.takes_call(is_loaded=compiler.is_done))
        return SimpleNamespace(outcome=outcome_in_plain_python if runs[-1] else "optimal", warnings=[])

    request = Request(stations=2)
    plan = make_plan(parse_line(line_of([1] * tasks)), request)
    return cold_start.solve_with_kernels(plan, request, stop or threading.Event(), solver), runs


def test_the_library_proves_a_small_line_without_waiting_and_has_the_kernels_compiled_for_later(compiler, caplog):
    result, runs = solve(compiler, "optimal")
    assert (result.outcome, result.warnings, runs) == ("optimal", [], [True])
    assert (compiler.requested, compiler.is_done, caplog.text) == ([["plain"]], False, "")


@pytest.mark.parametrize(("tasks", "expected_runs"), [(3, [True, False]), (101, [False])])
def test_otherwise_the_library_says_that_it_waits_and_loses_no_quality(compiler, caplog, tasks, expected_runs):
    result, runs = solve(compiler, "feasible", tasks)
    assert (result.outcome, result.warnings, runs) == ("optimal", [], expected_runs)
    assert "Compiling the solvers" in caplog.text


def test_a_stop_ends_the_wait_for_the_compiler(compiler):
    stop = threading.Event()
    stop.set()
    result, runs = solve(compiler, "feasible", tasks=101, stop=stop)
    assert (result.outcome, runs, compiler.is_done) == ("feasible", [True], False)


def test_the_service_gives_an_unproved_balance_with_a_warning(compiler):
    plain_python.prefer_to_waiting()
    result, runs = solve(compiler, "feasible", tasks=101)
    assert (result.outcome, runs, compiler.requested) == ("feasible", [True], [["plain"]])
    assert ["being compiled" in warning for warning in result.warnings] == [True]


def test_the_service_waits_for_the_compiler_where_plain_python_finds_nothing(compiler):
    plain_python.prefer_to_waiting()
    result, runs = solve(compiler, "unknown")
    assert (result.outcome, result.warnings, runs) == ("optimal", [], [True, False])


@pytest.mark.parametrize(("outcome", "expected_runs"), [("optimal", [True]), ("feasible", [True, False])])
def test_the_first_solve_of_a_process_loads_no_kernel_unless_it_must(compiler, monkeypatch, outcome, expected_runs):
    monkeypatch.setattr(plain_python, "claim_first_solve", lambda: True)
    monkeypatch.setattr(compilation, "compile_for_later", lambda _: None)
    monkeypatch.setattr(compilation, "load_if_compiled", lambda _: setattr(compiler, "is_done", True) or True)
    result, runs = solve(compiler, outcome)
    assert (result.outcome, runs) == ("optimal", expected_runs)
