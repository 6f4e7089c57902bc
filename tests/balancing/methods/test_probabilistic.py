from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from balancing import parse_line
from balancing.methods.probabilistic import sorted_draws
from balancing.planning.options import PriorityRuleName, ProbabilisticOptions
from balancing.solving import reporting
from benchmarks.reference import Reference
from tests.support.brute_force import check
from tests.support.lines import LINES, line_of, random_line, solve
from tests.support.requests import cases


@pytest.mark.parametrize("rule", get_args(PriorityRuleName))
@settings(max_examples=settings().max_examples // 5)
@given(seed=st.integers(0, 10**6), size=st.sampled_from([12, 30, 70]), alpha=st.sampled_from([0.0, 0.4, 0.8]))
def test_the_kernel_agrees_with_plain_python(monkeypatch, rule, seed, size, alpha):
    monkeypatch.setattr(reporting, "without_empty_stations", lambda _, solution: solution)
    line = random_line(size, seed)
    stations = 2 + size // 5
    line["tasks"][0]["time"] = 1  # no common divisor, so that both sides round alike
    cycle_time = max(100, sum(task["time"] for task in line["tasks"]) * (105 + seed % 30) // (100 * stations))
    reference = Reference(parse_line(line), stations, cycle_time)
    priority = reference.priority(rule)
    built = [reference.build(priority, alpha, draw) for draw in sorted_draws(seed, 0, 20)]
    options = {"rules": [rule], "alphas": [alpha], "repeats": 20}
    result = solve(line, method="probabilistic", stations=stations, cycle_time=cycle_time, seed=seed, options=options)
    assert result.value == min(filter(None, built), default=None)


def test_there_are_21_rules_and_72_default_pairs():
    assert len(get_args(PriorityRuleName)) == 21
    assert len(ProbabilisticOptions().rules) * len(ProbabilisticOptions().alphas) == 72


@pytest.mark.parametrize("draw", ["per_solution", "per_task"])
@pytest.mark.parametrize("size", [8, 80])
def test_a_seed_gives_one_answer_whatever_the_threads(draw, size):
    request = {
        "method": "probabilistic",
        "stations": size // 4,
        "cycle_time": 330,
        "options": {"draw": draw},
        "seed": 7,
    }
    first, *others = (solve(random_line(size), **request, threads=threads).balance for threads in (1, 2, 2))
    assert others == [first, first]


def test_finding_nothing_is_unknown_with_advice():
    """Longest first puts 5 and 4 together, and then the rest cannot fit."""
    line = line_of([5, 4, 3, 3, 3, 2])
    result = solve(line, method="probabilistic", stations=2, cycle_time=10, options={"rules": ["T"], "alphas": [1]})
    assert (result.outcome, result.balance) == ("unknown", None)
    assert "the method auto" in result.message


@given(case=cases(LINES["free"], "smoothness", method="probabilistic", options={"repeats": 5}))
def test_it_claims_nothing_false(case):
    check(*case, is_exact=False)
