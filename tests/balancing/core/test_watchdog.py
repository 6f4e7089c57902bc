import threading

import pytest

import balancing
from balancing import Request, parse_line
from balancing.core.search import BROKEN_OFF
from balancing.engine.steering import descent
from balancing.methods import rpw
from tests.support.lines import HARD, IMAT, solve


@pytest.fixture
def endless():
    """A loop with no manners, and an event that is set once it has been left."""
    is_left = threading.Event()

    def loop(*_):
        try:
            while True:
                pass
        finally:
            is_left.set()

    yield loop
    assert is_left.wait(60)


def test_an_arm_that_never_yields_is_broken_off_and_named(monkeypatch, endless, caplog):
    monkeypatch.setattr(descent, "price_packing", lambda *_: map(endless, [0]))
    result = solve(HARD["line"], stations=140, time_limit=1)
    assert (result.outcome, result.warnings) == ("feasible", [BROKEN_OFF])
    assert "endless.<locals>.loop" in caplog.text


def test_a_method_that_never_ends_keeps_to_the_limit(monkeypatch, endless):
    monkeypatch.setattr(rpw, "run", endless)
    assert solve(IMAT, stations=4, method="rpw", time_limit=0.01).outcome == "unknown"


def test_a_method_that_never_ends_is_stopped_with_its_best_balance(monkeypatch, endless):
    run, stop = rpw.run, threading.Event()
    monkeypatch.setattr(rpw, "run", lambda *arguments: endless(run(*arguments), stop.set()))
    assert balancing.solve(parse_line(IMAT), Request(stations=4, method="rpw", time_limit=3600), stop=stop).balance


def test_a_thread_within_native_code_is_left_behind(monkeypatch):
    is_released = threading.Lock()
    with is_released:
        monkeypatch.setattr(rpw, "run", lambda *_: is_released.acquire())
        assert solve(IMAT, stations=4, method="rpw", time_limit=0.01).outcome == "unknown"


def test_a_failure_of_the_callers_own_ends_the_search():
    with pytest.raises(ZeroDivisionError):
        balancing.solve(parse_line(HARD["line"]), Request(stations=140, time_limit=3600), on_progress=lambda _: 1 / 0)
