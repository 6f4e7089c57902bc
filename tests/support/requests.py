"""Requests for small lines, drawn near the edge between feasible and not."""

import math
from itertools import combinations

from hypothesis import strategies as st

from tests.support.brute_force import model_times, planning_time
from tests.support.lines import random_line


@st.composite
def cases(draw, lines, objective, **fields):
    """A line, and a request for it."""
    line, stations = draw(lines), draw(st.sampled_from([2, 3, 3, 4, 4, 1]))

    def tight_cap(times):
        least = max(*times, sum(times) / stations)
        return max(1, math.ceil(10 * least * draw(st.sampled_from([1, 1.05, 1.15, 1.3, 2])))) / 10

    request = {
        "objective": objective,
        "threads": draw(st.sampled_from([1, 2])),
        "seed": draw(st.integers(0, 3)),
    } | fields
    needs_cycle_time = objective in ("min_stations", "min_operators", "rebalance")
    if needs_cycle_time or draw(st.booleans()):
        request["cycle_time"] = tight_cap([planning_time(line, task) for task in line["tasks"]])
    needs_stations = objective in ("min_cycle_time", "equal_piles", "mixed_model") or "cycle_time" not in request
    if objective == "efficiency":
        request["stations"] = {"min": draw(st.integers(1, stations)), "max": stations}
    elif needs_stations or draw(st.booleans()):
        request["stations"] = stations
    if line.get("models") and objective != "mixed_model":
        columns = zip(*(model_times(line, task) for task in line["tasks"]), strict=True)
        request["peak_time"] = max(map(tight_cap, columns))
    if any("current_station" in task for task in line["tasks"]) and (objective != "rebalance" or draw(st.booleans())):
        request["max_moves"] = draw(st.integers(0, 4))
    return line, request


@st.composite
def longer_cases(draw, objective, **fields):
    """Thirteen tasks without restrictions, for the oracle `best_key_by_sets`."""
    seed, stations = draw(st.integers(0, 2**32)), draw(st.integers(3, 7))
    line = random_line(13, seed, times=(draw(st.sampled_from([0, 1, 30])), 60), arcs_per_task=1.3, reach=5)
    request = {"objective": objective, "stations": stations} | fields
    if seed % 2:
        request["cycle_time"] = sum(task["time"] for task in line["tasks"]) // stations + 5 + seed % 13
    return line, request


@st.composite
def hairline_cases(draw, lines, objective, **fields):
    """Caps that are some tasks' sum as a spreadsheet adds them, so that the last digit decides what fits."""
    line, request = draw(cases(lines, objective, **fields))
    times = [float(planning_time(line, task)) for task in line["tasks"]]
    if "cycle_time" in request:
        near = [
            sum(some) for count in (1, 2, 3) for some in combinations(times, count) if sum(some) >= max(times) > 1e-9
        ]
        request["cycle_time"] = draw(st.sampled_from([request["cycle_time"], *near]))
    return line, request
