"""Brute force for one station whose operators work at once. It shares no code with the product."""

import math
from itertools import combinations

import pytest

from tests.support.brute_force import exact, model_times, planning_time


def most_at_once(line, request):
    usual = 2 if request.get("layout") == "two_sided" else max(task.get("crew", 1) for task in line["tasks"])
    return request.get("max_operators", usual)


def is_at_once(line, request):
    return request.get("layout") == "two_sided" or most_at_once(line, request) > 1


def shortest_ends(line, request, tasks):
    """{operators: the earliest end}, over every order of the tasks and every choice of who does each."""
    most, is_two_sided = most_at_once(line, request), request.get("layout") == "two_sided"
    seats = ("left", "right") if is_two_sided else range(most)
    time = {task["id"]: planning_time(line, task) for task in tasks}
    parts = math.lcm(*(exact(one).denominator for one in time.values()))
    ticks = {name: int(one * parts) for name, one in time.items()}
    schedules = {frozenset()}  # each of (task, its area, its operators, its end)
    for _ in tasks:
        schedules = {
            placed | {(task["id"], task.get("area"), crew, _start(placed, task, crew) + ticks[task["id"]])}
            for placed in schedules
            for task in _next_tasks(tasks, {name for name, *_ in placed})
            for crew in _crews(task, seats, placed, is_two_sided)
        }
    ends = {}
    for placed in schedules:
        people, end = {seat for _, _, crew, _ in placed for seat in crew}, max(end for *_, end in placed)
        if len(people) <= most and end < ends.get(len(people), math.inf) and _keeps_peak(line, request, tasks, placed):
            ends[len(people)] = end
    return {count: exact(end) / parts for count, end in ends.items()}


def _next_tasks(tasks, done):
    left = {task["id"] for task in tasks} - done
    return [task for task in tasks if task["id"] in left and left.isdisjoint(task["predecessors"])]


def _crews(task, seats, placed, is_two_sided):
    size, side = task.get("crew", 1), task.get("side", "either")
    if is_two_sided:
        return [(side,)] if size == 1 and side != "either" else combinations(seats, size)
    newcomer = max((seat + 1 for _, _, crew, _ in placed for seat in crew), default=0)  # they join in turn
    return combinations(seats[: newcomer + size], size)


def _start(placed, task, crew):
    return max(
        (
            end
            for name, area, others, end in placed
            if name in task["predecessors"] or (area and area == task.get("area")) or set(others) & set(crew)
        ),
        default=0,
    )


def _keeps_peak(line, request, tasks, placed):
    if "peak_time" not in request:
        return True
    times = {task["id"]: model_times(line, task) for task in tasks}
    people = {seat for _, _, crew, _ in placed for seat in crew}
    rows = ([times[name] for name, _, crew, _ in placed if seat in crew] for seat in people)
    return all(sum(column) <= exact(request["peak_time"]) for own in rows for column in zip(*own, strict=True))


def check_schedule(line, station):
    """A reported schedule keeps to the definitions, and no task waits for nothing."""
    tasks = {task["id"]: task for task in line["tasks"]}
    steps = {step.id: step for operator in station.schedule for step in operator.tasks}
    does = {name: [one for one in station.schedule if name in (step.id for step in one.tasks)] for name in steps}
    assert sorted(steps) == sorted(station.tasks)
    assert all(operator.tasks for operator in station.schedule)
    for name, step in steps.items():
        task, crew = tasks[name], does[name]
        assert step.end - step.start == pytest.approx(float(planning_time(line, task)))
        assert len(crew) == task.get("crew", 1)
        assert len(crew) > 1 or crew[0].side is None or task.get("side", "either") in ("either", crew[0].side)
        rivals = [one for operator in crew for one in operator.tasks if one.id != name]
        rivals += [one for one in steps.values() if one.id != name and task.get("area", 0) == tasks[one.id].get("area")]
        before = [steps[other] for other in task["predecessors"] if other in steps]
        assert all(one.end <= step.start for one in before)
        assert all(one.end <= step.start or step.end <= one.start for one in rivals)
        assert step.start in (0, *(one.end for one in before + rivals))
