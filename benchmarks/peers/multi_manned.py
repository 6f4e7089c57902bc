"""CP-SAT on a line whose operators work at once: intervals on one time axis, from a greedy balance."""

from itertools import pairwise
from typing import Any

from balancing import Line
from benchmarks.peers.straight_lines import Graph, PeerRun, run_cp_sat

_SEATS = {"left": [0], "right": [1], "either": [0, 1]}

Placed = dict[int, tuple[int, int, int]]  # by task: its station, seat and start


def _greedy(graph: Graph, seats: list[list[int]], cycle_time: int) -> Placed:
    """Whatever can start first, and of that the highest positional weight."""
    placed, station, free = Placed(), 0, dict[int, int]()
    while len(placed) < len(seats):
        options = []
        for task in (
            task for task, direct in enumerate(graph.direct) if task not in placed and direct <= placed.keys()
        ):
            ends = [placed[one][2] + graph.time[one] for one in graph.direct[task] if placed[one][0] == station]
            starts = ((max([free.get(seat, 0), *ends]), seat) for seat in seats[task])
            options += [
                (at, -graph.tail[task], task, seat) for at, seat in starts if at + graph.time[task] <= cycle_time
            ]
        if options:
            start, _, task, seat = min(options)
            placed[task], free[seat] = (station, seat, start), start + graph.time[task]
        else:
            station, free = station + 1, {}
    return placed


def cp_sat(line: Line, request: dict[str, Any], seconds: float, threads: int) -> PeerRun:
    """The shortest cycle for `stations`; else the fewest stations of a two-sided line, or the fewest operators."""
    from ortools.sat.python import cp_model

    graph, model, is_two_sided = Graph(line), cp_model.CpModel(), request.get("layout") == "two_sided"
    most, work = request.get("max_operators", 2), sum(graph.time)
    seats = [_SEATS[task.side] if is_two_sided else list(range(most)) for task in graph.tasks]
    if count := request.get("stations"):
        longest = least = max(*graph.time, -(-work // (most * count)))
        while max((start := _greedy(graph, seats, longest)).values())[0] >= count:
            longest += longest // 100 + 1
    else:
        longest = least = request["cycle_time"]
        start = _greedy(graph, seats if is_two_sided else [[0]] * len(seats), longest)
        count = max(start.values())[0] + 1
    cycle, starts = model.new_int_var(least, longest, ""), []
    model.add_hint(cycle, longest)
    held: dict[tuple[int, int], dict[int, Any]] = {(here, seat): {} for here in range(count) for seat in range(most)}
    intervals: list[list[Any]] = [[] for _ in range(most)]
    for task, time in enumerate(graph.time):
        window = range((graph.head[task] - 1) // (most * longest), count - (graph.tail[task] - 1) // (most * longest))
        choices = {(here, seat): model.new_bool_var("") for here in window for seat in seats[task]}
        model.add_exactly_one(choices.values())
        starts.append(model.new_int_var(0, count * longest, ""))
        model.add_hint(starts[task], start[task][0] * longest + start[task][2])
        own_start = starts[task] - sum(here * longest * choice for (here, _), choice in choices.items())
        model.add(own_start >= 0)
        model.add(own_start + time <= cycle)
        for place, choice in choices.items():
            held[place][task] = choice
            model.add_hint(choice, place == start[task][:2])
        for seat in seats[task]:
            is_seated = model.new_bool_var("")
            model.add(is_seated == sum(choices[here, seat] for here in window))
            intervals[seat].append(model.new_optional_fixed_size_interval_var(starts[task], time, is_seated, ""))
        for other in graph.direct[task]:
            model.add(starts[other] + graph.time[other] <= starts[task])
    for own in intervals:
        model.add_no_overlap(own)
    loads = {place: sum(graph.time[task] * choice for task, choice in own.items()) for place, own in held.items()}
    if "stations" in request:
        for load in loads.values():
            model.add(load <= cycle)
        model.minimize(cycle)
    else:
        model.minimize(_count(model, loads, longest, is_two_sided, work))
    return run_cp_sat(model, seconds, threads)


def _count(model: Any, loads: dict[tuple[int, int], Any], cycle_time: int, is_two_sided: bool, work: int) -> Any:
    is_used = {place: model.new_bool_var("") for place in loads}
    for (here, seat), load in loads.items():
        model.add(load <= cycle_time * is_used[here, seat])
        if seat and not is_two_sided:
            model.add_implication(is_used[here, seat], is_used[here, seat - 1])
        elif seat:
            model.add(is_used[here, seat] == is_used[here, 0])
    firsts = [used for (_, seat), used in is_used.items() if not seat]
    for earlier, later in pairwise(firsts):
        model.add_implication(later, earlier)
    model.add(sum(is_used.values()) >= -(-work // cycle_time))
    return sum(firsts if is_two_sided else is_used.values())
