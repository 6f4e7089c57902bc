"""Each rule as rows of a programme. Zones need none: a task has binaries only where it is allowed."""

import numpy as np

from balancing.core.bounds import risk_weights
from balancing.core.problem import Problem
from balancing.formulations.integer_model import Crewing, Held, Programme


def allowed_stations(problem: Problem, task: int, earliest: int, latest: int) -> list[int]:
    network = problem.network
    stations = range(max(earliest, network.first[task]), min(latest, network.last[task]) + 1)
    if (row := network.zone_row[task]) < 0:
        return list(stations)
    return [station for station in stations if int(network.zone[row, station >> 6]) >> (station & 63) & 1]


def _apart(programme: Programme, problem: Problem, held: Held, _: Crewing) -> None:
    for members in problem.apart_groups():
        for choices in held:
            programme.require(((choices[task], 1) for task in members if task in choices), high=1)


def _limits(programme: Programme, problem: Problem, held: Held, crewing: Crewing) -> None:
    for amounts, limits in zip(problem.network.amount.T.tolist(), problem.network.limit.T.tolist(), strict=True):
        for station, choices in enumerate(held):
            rooms = (
                [(option, -limit) for option, limit in zip(crewing[station], limits, strict=True)] if crewing else []
            )
            programme.require(
                [*((choice, amounts[task]) for task, choice in choices.items()), *rooms],
                high=0 if crewing else limits[0],
            )


def _mates(programme: Programme, problem: Problem, held: Held, _: Crewing) -> None:
    for task, mate in enumerate(problem.network.mate.tolist()):
        for choices in (choices for choices in held if task != mate and task in choices):
            programme.require([(choices[task], 1), *([(choices[mate], -1)] if mate in choices else [])], high=0)


def _kinds(programme: Programme, problem: Problem, held: Held, _: Crewing) -> None:
    network = problem.network
    for choices in held if network.most_kinds else ():
        present = [programme.variable(0, 1) for _ in range(network.kinds)]
        programme.require(((kind, 1) for kind in present), high=network.most_kinds)
        for task, choice in choices.items():
            for kind in network.kind[network.kind_start[task] : network.kind_start[task + 1]]:
                programme.require([(choice, 1), (present[kind], -1)], high=0)


def _risk(programme: Programme, problem: Problem, held: Held, _: Crewing) -> None:
    """Only as the sum that bounds it, so a solution may still be too risky."""
    if len(problem.network.variance):
        weights, room = risk_weights(problem.network)
        for choices in held:
            programme.require(((choice, int(weights[task])) for task, choice in choices.items()), high=room)


def _moves(programme: Programme, problem: Problem, held: Held, _: Crewing) -> None:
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


RULES = (_apart, _limits, _mates, _kinds, _risk, _moves)
