"""Each rule as rows of a programme. Zones need none: a task has binaries only where it is allowed."""

import numpy as np

from balancing.core.bounds import risk_weights
from balancing.core.problem import Problem
from balancing.formulations.integer_model import Crewing, Held, IntegerModel


def allowed_stations(problem: Problem, task: int, earliest: int, latest: int) -> list[int]:
    network = problem.network
    stations = range(max(earliest, network.first_allowed[task]), min(latest, network.last_allowed[task]) + 1)
    if (row := network.zone_row[task]) < 0:
        return list(stations)
    return [station for station in stations if int(network.zone[row, station >> 6]) >> (station & 63) & 1]


def _apart(programme: IntegerModel, problem: Problem, held: Held, _: Crewing) -> None:
    for members in problem.apart_groups():
        for choices in held:
            programme.require(((choices[task], 1) for task in members if task in choices), high=1)


def _limits(programme: IntegerModel, problem: Problem, held: Held, crewing: Crewing) -> None:
    for amounts, limits in zip(problem.network.amount.T.tolist(), problem.network.limit.T.tolist(), strict=True):
        for station, choices in enumerate(held):
            capacities = (
                [(option, -limit) for option, limit in zip(crewing[station], limits, strict=True)] if crewing else []
            )
            programme.require(
                [*((choice, amounts[task]) for task, choice in choices.items()), *capacities],
                high=0 if crewing else limits[0],
            )


def _mates(programme: IntegerModel, problem: Problem, held: Held, _: Crewing) -> None:
    for task, together_next in enumerate(problem.network.together_next.tolist()):
        for choices in (choices for choices in held if task != together_next and task in choices):
            programme.require(
                [(choices[task], 1), *([(choices[together_next], -1)] if together_next in choices else [])], high=0
            )


def _kinds(programme: IntegerModel, problem: Problem, held: Held, _: Crewing) -> None:
    network = problem.network
    for choices in held if network.max_equipment else ():
        present = [programme.variable(0, 1) for _ in range(network.equipment_count)]
        programme.require(((kind, 1) for kind in present), high=network.max_equipment)
        for task, choice in choices.items():
            for kind in network.equipment[network.equipment_start[task] : network.equipment_start[task + 1]]:
                programme.require([(choice, 1), (present[kind], -1)], high=0)


def _risk(programme: IntegerModel, problem: Problem, held: Held, _: Crewing) -> None:
    """Only as the sum that bounds it, so a solution may still be too risky."""
    if len(problem.network.variance):
        weights, room = risk_weights(problem.network)
        for choices in held:
            programme.require(((choice, int(weights[task])) for task, choice in choices.items()), high=room)


def _moves(programme: IntegerModel, problem: Problem, held: Held, _: Crewing) -> None:
    if problem.move_limit < len(problem.network.current_station):
        programme.require(stays(problem, held).items(), low=len(problem.network.current_station) - problem.move_limit)


def stays(problem: Problem, held: Held) -> dict[int, int]:
    """For each binary, how many original tasks it keeps at home."""
    network, kept = problem.network, dict[int, int]()
    owners = np.repeat(np.arange(problem.size), np.diff(network.current_station_start))
    for task, current_station in zip(owners.tolist(), network.current_station.tolist(), strict=True):
        if current_station < len(held) and (choice := held[current_station].get(task)) is not None:
            kept[choice] = kept.get(choice, 0) + 1
    return kept


RULES = (_apart, _limits, _mates, _kinds, _risk, _moves)
