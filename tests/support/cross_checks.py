"""Checks on `auto` for lines that are too long for brute force.

A case is solved as it is, shuffled, scaled, and with one more rule that the found balance already obeys. No claim of
any of these runs may contradict a balance of another, or the planted one.
"""

import copy
import random
from contextlib import contextmanager
from dataclasses import dataclass
from unittest.mock import patch

from balancing import Balance, InvalidInput, Result
from balancing.engine.strategies import time_sharing
from balancing.engine.strategies.multi_manned import segments
from tests.support.kernels import only_kernels_of_its_families
from tests.support.lines import solve

# A scaled time may be a last digit longer than its exact value, so scaled caps get this much more room.
_ROOM_FOR_LAST_DIGITS = 1 + 1e-12
_TOLERANCE = 1e-7
# When all times are multiplied by a factor, an objective's value is multiplied by this power of it.
_POWER_OF_TIME = {"smoothness": 2, "min_cycle_time": 1, "mad": 1, "lexicographic": 1, "efficiency": 1}


@dataclass
class Run:
    name: str
    result: Result | None  # None if the request was refused
    time_factor: float = 1

    @property
    def balance(self):
        return self.result and self.result.balance


@contextmanager
def every_strategy_at_once(seed):
    """Let no search strategy wait for its first turn, and give those turns in a random order."""
    dice = random.Random(seed)
    make_strategy = time_sharing.Strategy.__init__

    def make_with_random_rank(strategy, *arguments):
        make_strategy(strategy, *arguments)
        strategy.spent = 1e-6 * dice.random() * strategy.share.weight

    with (
        patch.object(time_sharing.Share, "delay", 0.0),
        patch.object(time_sharing.Strategy, "__init__", make_with_random_rank),
        patch.object(segments, "_CP_SAT_FROM_SECONDS", 0.0),
    ):
        yield


def cross_check(case, seed, time_limit):
    """Solve a planted case in all four forms, assert that the results agree, and return the runs."""
    dice = random.Random(seed)

    def run(name, line, request, time_factor=1):
        effort = {"time_limit": time_limit, "threads": dice.choice([1, 2]), "seed": dice.randrange(1000)}
        try:
            with only_kernels_of_its_families(line, request):
                return Run(name, solve(line, **request, **effort), time_factor)
        except InvalidInput:
            return Run(name, None, time_factor)

    factor = dice.choice([7, 0.1, 1 / 60, 1.1 * 1.07])
    with every_strategy_at_once(seed):
        runs = [
            run("as drawn", case.line, case.request),
            run("shuffled", shuffled(case.line, dice), case.request),
            run("scaled", *scaled(case.line, case.request, factor), factor),
        ]
        found = runs[0].balance or case.planted
        stricter = found and run("with one more rule", *with_obeyed_rule(case.line, case.request, found, dice))

    witnesses = [(case.planted, 1)] if case.planted else []
    witnesses += [(other.balance, other.time_factor) for other in [*runs, stricter] if other and other.balance]
    for claimant in runs:
        for balance, time_factor in witnesses:
            assert_not_refuted(claimant, case, balance, time_factor)
    if stricter:
        assert_not_refuted(stricter, case, found, 1)
        runs.append(stricter)
    return runs


def assert_not_refuted(run, case, balance, time_factor):
    """Assert that a run claims nothing which this balance of the same request shows to be false."""
    assert run.result, f"{run.name}: the request was refused, though it has a balance"
    assert run.result.outcome != "infeasible", f"{run.name}: infeasible, though it has a balance"
    objective = case.request["objective"]
    if "stations" not in case.request and objective not in ("min_stations", "min_operators"):
        # The fewest stations are found first, and the bound holds for that count alone.
        if run.balance is None:
            return
        if run.result.outcome == "optimal":
            assert len(run.balance.stations) <= len(balance.stations), f"{run.name}: fewer stations will do"
        if len(run.balance.stations) != len(balance.stations):
            return

    power = _POWER_OF_TIME.get(objective, 0)
    value = value_of(case, balance) / time_factor**power
    bound = (run.result.lower_bound or 0) / run.time_factor**power
    assert bound <= value + _TOLERANCE * max(1, value), f"{run.name}: the bound {bound} lies above a balance's {value}"
    if run.result.outcome == "optimal":
        assert run.result.lower_bound == run.result.value
        if objective == "lexicographic" and run.time_factor == time_factor == 1:
            assert run.balance.metrics.sorted_loads <= balance.metrics.sorted_loads, f"{run.name}: not the flattest"


def value_of(case, balance: Balance):
    metrics = balance.metrics
    if case.request["objective"] == "rebalance":
        return moves_of(case.line, balance)
    return {
        "min_stations": metrics.stations,
        "min_operators": metrics.operators,
        "min_cycle_time": metrics.max_load,
        "lexicographic": metrics.max_load,
        "smoothness": metrics.sum_squared_loads,
        "mad": metrics.mad,
        "equal_piles": metrics.balance_index,
        "mixed_model": metrics.balance_index,
        "efficiency": metrics.stations * metrics.max_load,
    }[case.request["objective"]]


def moves_of(line, balance):
    was_inserted_into = any(station.current_number for station in balance.stations)
    current_station = {task["id"]: task["current_station"] for task in line["tasks"]}
    moves = 0
    for station in balance.stations:
        number_today = station.current_number if was_inserted_into else station.number
        moves += sum(current_station[task] != number_today for task in station.tasks)
    return moves


def shuffled(line, dice):
    """Return the line with its tasks, groups and people listed in another order."""
    line = dict(line)
    for name in ("tasks", "together", "apart", "roster"):
        if name in line:
            line[name] = dice.sample(line[name], len(line[name]))
    return line


def scaled(line, request, factor):
    """Return the line and the request in another unit of time."""
    line = copy.deepcopy(line)
    for owner in (*line["tasks"], *line.get("roster", ())):
        for name in owner.keys() & {"time", "time_sd"}:
            owner[name] *= factor
        if "times" in owner:
            owner["times"] = {name: time * factor for name, time in owner["times"].items()}
    request = dict(request)
    for name in request.keys() & {"cycle_time", "peak_time"}:
        request[name] *= factor * _ROOM_FOR_LAST_DIGITS
    return line, request


def with_obeyed_rule(line, request, balance, dice):
    """Return the line and the request with one more rule, which the balance obeys."""
    line = copy.deepcopy(line)
    request = copy.deepcopy(request)
    additions = [_keep_together, _keep_apart, _limit_weight]
    if not request.get("insert_stations"):  # there, a pin is in today's numbers and the balance is not
        additions.append(_pin)
    if "max_equipment" not in request:
        additions.append(_cap_equipment)
    dice.choice(additions)(line, request, balance, dice)
    return line, request


def _pin(line, _request, balance, dice):
    for task in dice.sample(line["tasks"], 3):
        task["allowed_stations"] = [balance.assignment[task["id"]]]


def _keep_together(line, _request, balance, dice):
    fullest = max(balance.stations, key=lambda station: len(station.tasks))
    line.setdefault("together", []).append(dice.sample(fullest.tasks, 2))


def _keep_apart(line, _request, balance, dice):
    group = [dice.choice(station.tasks) for station in balance.stations if station.tasks]
    line.setdefault("apart", []).append(group)


def _limit_weight(line, request, balance, dice):
    weights = {task["id"]: dice.randint(1, 9) for task in line["tasks"]}
    for task in line["tasks"]:
        task.setdefault("uses", {})["weight"] = weights[task["id"]]
    heaviest = max(sum(weights[task] for task in station.tasks) for station in balance.stations)
    request.setdefault("limits", {})["weight"] = heaviest


def _cap_equipment(line, request, balance, _dice):
    """Give the tasks of each station a tool of their own, so that most kinds occur in only one part of the line."""
    for task in line["tasks"]:
        task.setdefault("equipment", []).append(f"tool {balance.assignment[task['id']]}")
    request["max_equipment"] = 1 + max(len(station.equipment) for station in balance.stations)
