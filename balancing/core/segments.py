"""Cutting a segment out of a multi-manned line, as a problem of its own."""

from dataclasses import replace

import numpy as np

from balancing.core.problem import NO_LIMIT, Bits, Ints, Network, Problem
from balancing.core.rules import NetworkFields, apart_fields, flatten, inverted, link_fields


def segment_problem(problem: Problem, tasks: Ints, first: int, stations: int) -> Problem:
    """Return the problem of placing only these tasks, given in rising order, on so many stations from `first`.

    Tasks and stations are renumbered from 0. The kinds of equipment and the areas keep the whole line's numbers.
    """
    network = problem.network
    multi_manning = problem.multi_manning
    assert multi_manning
    last_allowed = network.last_allowed[tasks]
    equipment_start, equipment = flatten(_lists_of(tasks, network.equipment_start, network.equipment))
    together_next = network.together_next
    if len(together_next):  # a segment holds whole groups
        together_next = np.searchsorted(tasks, together_next[tasks])
    part = network._replace(
        time=network.time[tasks],
        first_allowed=np.maximum(0, network.first_allowed[tasks] - first),
        last_allowed=np.where(last_allowed < NO_LIMIT, last_allowed - first, last_allowed),
        zone_row=network.zone_row[tasks],
        zone=_without_first_stations(network.zone, first),
        amount=network.amount[tasks],
        equipment_start=equipment_start,
        equipment=equipment,
        together_next=together_next,
        **_relations_among(problem, tasks),
        **_current_stations_within(network, tasks, first, stations),
    )
    multi_manning = multi_manning._replace(
        crew=multi_manning.crew[tasks],
        eligible_slots=multi_manning.eligible_slots[tasks],
        area=multi_manning.area[tasks],
        is_count_fixed=False,
    )
    return replace(
        problem, network=part, multi_manning=multi_manning, stations=stations, model_offset=problem.model_offset[tasks]
    )


def _relations_among(problem: Problem, tasks: Ints) -> NetworkFields:
    """Return the arcs and the apart groups that are left among these tasks, under their new numbers."""
    new_number = {task: number for number, task in enumerate(tasks.tolist())}

    def renumbered(old_tasks: list[int]) -> list[int]:
        return [new_number[task] for task in old_tasks if task in new_number]

    predecessors = [renumbered(problem.predecessors[task]) for task in new_number]
    apart_groups = [group for group in map(renumbered, problem.apart_groups()) if len(group) > 1]
    return link_fields(inverted(predecessors, len(tasks)), predecessors) | apart_fields(apart_groups, len(tasks))


def _current_stations_within(network: Network, tasks: Ints, first: int, stations: int) -> NetworkFields:
    """Return the tasks' current stations, renumbered. One outside the segment is left out, as that move is certain."""
    within = []
    for current_stations in _lists_of(tasks, network.current_station_start, network.current_station - first):
        within.append([station for station in current_stations if 0 <= station < stations])
    start, current_station = flatten(within)
    return {"current_station_start": start, "current_station": current_station}


def _lists_of(tasks: Ints, start: Ints, flat: Ints) -> list[list[int]]:
    """Return these tasks' lists from a flat array and its starts."""
    if not len(flat):  # then `start` may not have an entry for each task
        return [[] for _ in tasks]
    return [flat[start[task] : start[task + 1]].tolist() for task in tasks.tolist()]


def _without_first_stations(zone: Bits, stations: int) -> Bits:
    """Shift each row of allowed stations down by so many, dropping the first ones."""
    bits = np.unpackbits(zone.view(np.uint8), axis=1, bitorder="little")
    shifted = np.zeros_like(bits)
    shifted[:, : max(0, bits.shape[1] - stations)] = bits[:, stations:]
    return np.packbits(shifted, axis=1, bitorder="little").view(np.uint64)
