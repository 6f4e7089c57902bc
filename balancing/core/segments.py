"""A stretch of a line with teams, as a problem of its own."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from balancing.core.problem import NO_LIMIT, Bits, Ints, Problem
from balancing.core.rules import inverted, runs


def part_of(problem: Problem, tasks: Ints, first: int, stations: int) -> Problem:
    """These tasks, in rising order, on so many stations from `first`. A home outside them is lost anyway."""
    network, multi_manning, chosen = problem.network, problem.multi_manning, tasks.tolist()
    assert multi_manning
    place = {task: place for place, task in enumerate(chosen)}

    def rows(start: Ints, values: Ints) -> list[list[int]]:
        return [values[start[task] : start[task + 1]].tolist() for task in chosen] if len(values) else [[]] * len(place)

    before = [[place[other] for other in problem.predecessors[task] if other in place] for task in chosen]
    link_start, link = (np.stack(part) for part in zip(runs(inverted(before, len(place))), runs(before), strict=True))
    members = network.member.tolist()
    groups = (
        [place[one] for one in members[start:end] if one in place] for start, end in pairwise(network.member_start)
    )
    apart = [group for group in groups if len(group) > 1]
    (apart_start, groups_of), (member_start, member) = runs(inverted(apart, len(place))), runs(apart)
    current_stations = rows(network.current_station_start, network.current_station - first)
    current_station_start, current_station = runs(
        [[one for one in row if 0 <= one < stations] for row in current_stations]
    )
    equipment_start, kind = runs(rows(network.equipment_start, network.equipment))
    last = network.last_allowed[tasks]
    part = network._replace(
        time=network.time[tasks],
        link_start=link_start,
        link=link,
        first_allowed=np.maximum(0, network.first_allowed[tasks] - first),
        last_allowed=np.where(last < NO_LIMIT, last - first, last),
        zone_row=network.zone_row[tasks],
        zone=_shifted(network.zone, first),
        apart_start=apart_start,
        apart=groups_of,
        member_start=member_start,
        member=member,
        amount=network.amount[tasks],
        equipment_start=equipment_start,
        equipment=kind,
        together_next=np.searchsorted(tasks, network.together_next[tasks])
        if len(network.together_next)
        else network.together_next,
        current_station_start=current_station_start,
        current_station=current_station,
    )
    multi_manning = multi_manning._replace(
        crew=multi_manning.crew[tasks],
        able=multi_manning.able[tasks],
        area=multi_manning.area[tasks],
        is_count_fixed=False,
    )
    return replace(
        problem, network=part, multi_manning=multi_manning, stations=stations, model_offset=problem.model_offset[tasks]
    )


def _shifted(zone: Bits, stations: int) -> Bits:
    bits = np.unpackbits(zone.view(np.uint8), axis=1, bitorder="little")
    shifted = np.zeros_like(bits)
    shifted[:, : max(0, bits.shape[1] - stations)] = bits[:, stations:]
    return np.packbits(shifted, axis=1, bitorder="little").view(np.uint64)
