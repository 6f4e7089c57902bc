"""Each rule as rows of a programme. Zones need none: a task has binaries only where it is allowed."""

import numpy as np

from balancing.core.problem import Problem
from balancing.programmes.programme import Held, Programme


def allowed_stations(problem: Problem, task: int, earliest: int, latest: int) -> list[int]:
    network = problem.network
    stations = range(max(earliest, network.first[task]), min(latest, network.last[task]) + 1)
    if (row := network.zone_row[task]) < 0:
        return list(stations)
    return [station for station in stations if int(network.zone[row, station >> 6]) >> (station & 63) & 1]


def _apart(programme: Programme, problem: Problem, held: Held) -> None:
    for members in problem.apart_groups():
        for choices in held:
            programme.require(((choices[task], 1) for task in members if task in choices), high=1)


def _limits(programme: Programme, problem: Problem, held: Held) -> None:
    for amounts, limit in zip(problem.network.amount.T.tolist(), problem.network.limit.tolist(), strict=True):
        for choices in held:
            programme.require(((choice, amounts[task]) for task, choice in choices.items()), high=limit)


def _moves(programme: Programme, problem: Problem, held: Held) -> None:
    if problem.move_limit < len(problem.network.home):
        programme.require(stays(problem, held).items(), low=len(problem.network.home) - problem.move_limit)


def stays(problem: Problem, held: Held) -> dict[int, int]:
    """For each binary, how many original tasks it keeps at home."""
    network, kept = problem.network, dict[int, int]()
    owners = np.repeat(np.arange(problem.size), np.diff(network.home_start))
    for task, home in zip(owners.tolist(), network.home.tolist(), strict=True):
        if home < len(held) and (choice := held[home].get(task)) is not None:
            kept[choice] = kept.get(choice, 0) + 1
    return kept


RULES = (_apart, _limits, _moves)
