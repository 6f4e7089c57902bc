import logging
import threading
import time

import numpy as np
import pytest

import balancing
from balancing import Request, parse_line
from balancing.core.watchdog import wait_for_late_threads
from balancing.engine.portfolios import single
from balancing.engine.strategies.station_beam import StationBeam
from balancing.methods import rpw
from tests.support.lines import HARD, IMAT, solve
from tests.support.problems import problem_of, search_of


@pytest.fixture
def endless():
    """Give a loop that ignores the clock until the test is over, and check that nothing interrupted it."""
    is_released = threading.Event()
    endings = []

    def loop(*_):
        while not is_released.wait(0.001):
            pass
        endings.append("by itself")

    yield loop
    is_released.set()
    assert wait_for_late_threads(seconds=60) == []
    assert endings == ["by itself"]


def test_a_strategy_that_never_yields_is_left_behind_and_named(monkeypatch, endless, caplog):
    monkeypatch.setattr(single, "price_packing", lambda *_: map(endless, [0]))
    with caplog.at_level(logging.INFO, "balancing"):
        result = solve(HARD["line"], stations=140, time_limit=1)
    assert (result.outcome, result.warnings) == ("feasible", [])
    assert "endless.<locals>.loop" in caplog.text
    assert any("endless.<locals>.loop" in location for location in wait_for_late_threads(seconds=0))


def test_a_method_that_never_ends_keeps_to_the_limit(monkeypatch, endless):
    monkeypatch.setattr(rpw, "run", endless)
    assert solve(IMAT, stations=4, method="rpw", time_limit=0.01).outcome == "unknown"


def test_a_method_that_never_ends_is_stopped_with_its_best_balance(monkeypatch, endless):
    run, stop = rpw.run, threading.Event()
    monkeypatch.setattr(rpw, "run", lambda *arguments: endless(run(*arguments), stop.set()))
    assert balancing.solve(parse_line(IMAT), Request(stations=4, method="rpw", time_limit=3600), stop=stop).balance


def test_a_late_thread_cannot_change_a_stage_that_is_over():
    search = search_of(problem_of(IMAT, stations=4))
    first_bound = search.bound
    with search.delegate(search.problem, seconds=60) as stage:
        pass
    assert not stage.offer(np.zeros(10, np.int64))
    stage.prove_infeasible()
    assert (search.best, search.bound) == (None, first_bound)


def test_a_failure_of_the_callers_own_ends_the_search():
    with pytest.raises(ZeroDivisionError):
        balancing.solve(parse_line(HARD["line"]), Request(stations=140, time_limit=3600), on_progress=lambda _: 1 / 0)


def test_even_the_search_for_a_first_balance_is_halted_in_the_end(monkeypatch):
    def pass_that_never_finds_one(_beam, _score, _query, _side, _width, halt):
        while not halt[0]:
            time.sleep(0.001)
        return False

    monkeypatch.setattr(StationBeam, "use_priority_rules", lambda _, sides: None)
    monkeypatch.setattr(StationBeam, "_run_pass", pass_that_never_finds_one)
    assert solve(IMAT, cycle_time=90, parallel={"max": 2}, time_limit=0.01).outcome == "unknown"
    assert wait_for_late_threads(seconds=60) == []
