"""The right answers for small lines, by trying every assignment. It shares no code with the product."""

import math
from fractions import Fraction
from functools import cache

import pytest

from balancing import InvalidInput
from tests.support.lines import solve


def exact(number):
    return Fraction(str(number))


def model_times(line, task):
    return [exact(task["times"].get(model["name"], 0)) for model in line["models"]] if "times" in task else []


def planning_time(line, task):
    if "times" not in task:
        return exact(task["time"])
    shares = [exact(model.get("share", 1)) for model in line["models"]]
    return sum(time * share for time, share in zip(model_times(line, task), shares, strict=True)) / sum(shares)


def every_balance(line, request, stations):
    """Each feasible assignment to at most `stations`, as (stations by id, loads, moves)."""
    tasks = sorted(line["tasks"], key=lambda task: int(task["id"]))
    times = [(planning_time(line, task), *model_times(line, task)) for task in tasks]
    caps = [request.get("cycle_time"), *[request.get("peak_time")] * (len(times[0]) - 1)]
    caps = [math.inf if cap is None else exact(cap) for cap in caps]
    at, loads = {}, [(0,) * len(caps)] * stations

    def partners(kind, task):
        return [at[other] for group in line.get(kind, ()) if task["id"] in group for other in group if other in at]

    def extend(place, moves):
        if moves > request.get("max_moves", math.inf):
            return
        if place == len(tasks):
            yield dict(at), [load[0] for load in loads], moves
            return
        task = tasks[place]
        together, apart = set(partners("together", task)), partners("apart", task)
        for station in range(max((at[other] for other in task["predecessors"]), default=1), stations + 1):
            if station in apart or together - {station} or station not in task.get("allowed_stations", [station]):
                continue
            before = loads[station - 1]
            after = tuple(load + time for load, time in zip(before, times[place], strict=True))
            if all(load <= cap for load, cap in zip(after, caps, strict=True)):
                at[task["id"]], loads[station - 1] = station, after
                yield from extend(place + 1, moves + (task.get("current_station", station) != station))
                del at[task["id"]]
                loads[station - 1] = before

    return extend(0, 0)


def key_of(objective, loads, moves=0):
    """What is minimised, in order. The first entry is the objective's `value`."""
    mean, squares = Fraction(sum(loads)) / len(loads), sum(load * load for load in loads)
    match objective:
        case "min_stations" | "min_operators":
            return (len(loads),)
        case "min_cycle_time":
            return (max(loads),)
        case "efficiency":
            return (len(loads) * max(loads),)
        case "smoothness":
            return (squares,)
        case "mad":
            return (sum(abs(load - mean) for load in loads) / len(loads),)
        case "lexicographic":
            return tuple(sorted(loads, reverse=True))
        case "equal_piles":
            return (math.sqrt(sum((load - mean) ** 2 for load in loads) / mean**2) if mean else 0,)
        case "rebalance":
            return (moves, squares)


def best_key(line, request):
    """None if there is no balance. Where the request gives no count, the fewest stations come first."""
    objective, stations = request["objective"], request.get("stations")
    if objective == "efficiency":
        counts = range(stations["min"], stations["max"] + 1)
    elif stations is None or objective in ("min_stations", "min_operators"):
        least = max(task.get("current_station", 1) for task in line["tasks"]) if objective == "rebalance" else 1
        is_anchored = "max_moves" in request or any("allowed_stations" in task for task in line["tasks"])
        possible = range(least, (stations or max(least, len(line["tasks"]) + 4 * is_anchored)) + 1)
        counts = [
            count for count in [next((one for one in possible if any(every_balance(line, request, one))), 0)] if count
        ]
    else:
        counts = [stations]
    balances = (balance for count in counts for balance in every_balance(line, request, count))
    return min((key_of(objective, loads, moves) for _, loads, moves in balances), default=None)


def best_key_by_sets(line, request):
    """For a longer line without restrictions: a dynamic programme over the sets of tasks that are done."""
    tasks = sorted(line["tasks"], key=lambda task: int(task["id"]))
    closed = {0: 0}
    for place, task in enumerate(tasks):
        needs = sum({1 << int(other) - 1 for other in task["predecessors"]})
        closed |= {done | 1 << place: work + task["time"] for done, work in closed.items() if done & needs == needs}
    everything, stations = max(closed), request["stations"]
    cap, work = request.get("cycle_time", math.inf), closed[everything]

    def order(loads):
        if request["objective"] == "mad":
            return sum(abs(stations * load - work) for load in loads)
        return sum(load * load for load in loads) if request["objective"] == "smoothness" else sorted(loads)[::-1]

    @cache
    def steps(done):
        return [(more, total - closed[done]) for more, total in closed.items() if more & done == done]

    @cache
    def best(done, left):
        if left == 0:
            return () if done == everything else None
        options = ((load, best(more, left - 1)) for more, load in steps(done) if load <= cap)
        return min(((load, *rest) for load, rest in options if rest is not None), key=order, default=None)

    loads = best(0, stations)
    return loads and key_of(request["objective"], loads)


def key_of_result(line, result):
    """Measured anew from the assignment."""
    at = result.balance.assignment
    loads = [
        sum(planning_time(line, task) for task in line["tasks"] if at[task["id"]] == station.number)
        for station in result.balance.stations
    ]
    moves = sum(task.get("current_station", at[task["id"]]) != at[task["id"]] for task in line["tasks"])
    return key_of(result.objective, loads, moves)


def check(line, request, is_exact=True, oracle=best_key, ties=True):
    """An exact method proves the optimum or infeasibility. A heuristic may fall short, but never claims falsely."""
    best = oracle(line, request)
    try:
        result = solve(line, **request)
    except InvalidInput as error:
        assert best is None, f"a solvable request was refused: {error}"
        return None
    if best is None:
        assert result.balance is None
        assert result.outcome == "infeasible" or (result.outcome == "unknown" and not is_exact)
        return result
    assert result.outcome == "optimal" if is_exact else result.outcome != "infeasible"
    is_same_count = "stations" in request or request["objective"] == "min_stations" or "ruled out" not in result.message
    assert result.lower_bound is None or result.lower_bound <= float(best[0]) * (1 + 1e-12) or not is_same_count
    if result.balance:
        found = key_of_result(line, result)
        assert result.value == pytest.approx(float(found[0]), rel=1e-12, abs=1e-300)
        if not ties and request["objective"] == "rebalance":
            found, best = found[:1], best[:1]
        assert found == best if result.outcome == "optimal" else found >= best or not is_same_count
    return result
