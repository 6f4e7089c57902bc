import numpy as np
import pytest

from balancing.engine.heuristics.cooling import (
    Cooling,
    adapted_penalty,
    new_allowance_table,
    new_stream,
    temperature_at,
)

COOLING = Cooling(steps=100, hot=8.0, cold=2.0, seed=1)


def test_the_temperature_falls_geometrically():
    assert [temperature_at(COOLING, steps) for steps in (0, 50, 100)] == pytest.approx([8, 4, 2])


def test_a_step_is_allowed_with_the_probability_that_metropolis_gives_it():
    with np.errstate(over="ignore"):  # the hash wraps around
        allowances = new_allowance_table(new_stream(COOLING))
    for change in (0.5, 1, 3):
        assert (allowances >= change).mean() == pytest.approx(np.exp(-change), abs=0.02)


def test_a_penalty_rises_quickly_to_its_cap_and_sinks_slowly_to_its_start():
    penalties = [2.0]
    for is_broken in [True] * 30 + [False] * 300:
        penalties.append(adapted_penalty(penalties[-1], is_broken, growth=0.5, first_penalty=2.0))
    assert penalties[1] == 3
    assert penalties[30] == max(penalties) == 20_000
    assert penalties[60] > 1000
    assert penalties[-1] == 2
