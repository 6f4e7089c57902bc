import os

import pytest

from worker import late_threads


@pytest.fixture
def steps_given(monkeypatch):
    """Call this with the locations of stuck threads. It returns the steps that the process would take to exit."""

    def steps_given(stuck_locations):
        steps = []
        monkeypatch.setattr(late_threads, "wait_for_late_threads", lambda seconds: stuck_locations)
        monkeypatch.setattr(os, "_exit", lambda code: steps.append(f"exit with {code}"))
        late_threads.exit_if_a_thread_is_stuck(before_exit=lambda: steps.append("clean up"))
        return steps

    return steps_given


def test_a_worker_without_a_stuck_thread_carries_on(steps_given, logs):
    assert steps_given([]) == []
    assert logs == []


def test_a_worker_with_a_stuck_thread_says_where_and_cleans_up_before_it_exits(steps_given, logs):
    assert steps_given(["search < run"]) == ["clean up", "exit with 75"]
    (entry,) = logs
    assert (entry["event"], entry["stuck_in"]) == ("worker_retired", ["search < run"])
