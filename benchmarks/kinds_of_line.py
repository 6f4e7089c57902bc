"""These suites run `auto`, the default method, on U-lines, on rosters, and on lines with one added feature.

U-lines and rosters, in which each person has their own task times, are compared with published answers. Parallel
stations, equipment, limits and a cap on the risk have none. So each of these features is drawn at random and added to
Scholl's instances, where CP-SAT gives the comparison.
"""

import math
import random
from collections.abc import Callable
from typing import Any

from balancing import Line, parse_line
from benchmarks.harness import Harness, Instance, format_result
from benchmarks.peers.station_rules import solve_with_cp_sat
from benchmarks.scale import measure_in_new_process
from benchmarks.trials import Trial, best_published_value, report_against_known, report_trials, run_peers, run_trials
from tests.support.lines import random_line

_DEFAULT_SAMPLE = 30
_MIN_TASKS_OF_LARGE_ROSTER_LINE = 50
_MAX_ROSTER_SIZE = 1000
_CYCLE_TIME_TO_LONGEST_TASK_RATIOS = (1 / 3, 0.4, 0.5, 0.65, 0.8, 1, 1.25)
_EQUIPMENT_KINDS = ("press", "saw", "drill", "oven", "robot")

# Such a function takes a line as JSON data, a cycle time for the plain line, and a source of random numbers. It adds
# whatever the feature needs to the line, in place, and returns the request's fields.
AddFeature = Callable[[dict[str, Any], int, random.Random], dict[str, Any]]


def run_u_lines(harness: Harness) -> None:
    """Find the fewest stations of Scholl's instances as U-lines, and compare them with the best known."""
    instances = harness.read_instances("u_line", "cycle_time", objective="min_stations", layout="u")
    trials = run_trials(harness, "u_lines", instances, best_published_value)
    report_against_known(trials)


def run_rosters(harness: Harness) -> None:
    """Find the shortest cycle times of Chaves, Miralles and Lorena's instances. Report small and large lines apart."""
    instances = [Instance(row["file"], answer=row) for row in harness.read_answers("roster")]
    trials_by_size: dict[str, list[Trial]] = {}
    for instance in harness.select(instances):
        line = _read_roster_line(harness, instance.graph)
        result = harness.solve(line)
        trial = Trial(instance, result, peer_runs={}, known_value=best_published_value(instance))
        size = "Small" if len(line.tasks) < _MIN_TASKS_OF_LARGE_ROSTER_LINE else "Large"
        trials_by_size.setdefault(size, []).append(trial)
        print(f"{instance.name:30} {format_result(result)}  known {trial.known_value}", flush=True)
    for size, trials in trials_by_size.items():
        print(f"{size}:")
        report_trials(trials)
        report_against_known(trials)


def _read_roster_line(harness: Harness, file_name: str) -> Line:
    """Read a line with a roster, and shuffle its tasks.

    The file starts with the number of tasks. A row of times follows for each task, with a column for each person, in
    which "Inf" means that the person cannot do the task. The remaining rows are the arcs.
    """
    text = (harness.data_folder / "roster" / file_name).read_text()
    header, *rows = [row.split() for row in text.splitlines() if row.strip()]
    task_count = int(header[0])
    time_rows = rows[:task_count]
    arcs = rows[task_count:]
    times_by_task = {str(number): row for number, row in enumerate(time_rows, start=1)}

    tasks = []
    for task_id in times_by_task:
        predecessors = [predecessor for predecessor, successor in arcs if successor == task_id]
        tasks.append({"id": task_id, "time": 0, "predecessors": predecessors})

    roster = []
    for person in range(len(time_rows[0])):
        times = {task_id: int(row[person]) for task_id, row in times_by_task.items() if row[person] != "Inf"}
        cannot = [task_id for task_id in times_by_task if task_id not in times]
        roster.append({"name": str(person), "times": times, "cannot": cannot})
    return parse_line({"tasks": harness.shuffle(tasks), "roster": roster})


def run_parallel(harness: Harness) -> None:
    """Solve Scholl's instances with parallel stations, at cycle times that are mostly below the longest task."""
    _solve_with_feature(harness, _add_parallel_stations)


def run_equipment(harness: Harness) -> None:
    """Solve Scholl's instances with a limit on the kinds of equipment at a station."""
    _solve_with_feature(harness, _add_equipment)


def run_limits(harness: Harness) -> None:
    """Solve Scholl's instances with a limit on the space at a station."""
    _solve_with_feature(harness, _add_space_limit)


def run_risk(harness: Harness) -> None:
    """Solve Scholl's instances with varying task times, and a cap on the risk that a station overruns its cycle."""
    _solve_with_feature(harness, _add_overrun_risk)


def _solve_with_feature(harness: Harness, add_feature: AddFeature) -> None:
    """Add a feature to a sample of Scholl's type 1 instances, solve them beside CP-SAT, and print the results."""
    trials = []
    for plain_instance in harness.select(harness.read_scholl_type1(), _DEFAULT_SAMPLE):
        data = harness.read_graph(plain_instance.graph).model_dump(mode="json", exclude_defaults=True)
        request = add_feature(data, plain_instance.request["cycle_time"], random.Random(plain_instance.name))
        line = parse_line(data)
        instance = Instance(plain_instance.graph, request)
        result = harness.solve(line, **request)
        peer_runs = run_peers(harness, {"CP-SAT": solve_with_cp_sat}, line, request)
        trials.append(Trial(instance, result, peer_runs))
        peer_columns = [f"| {run}" for run in peer_runs.values()]
        print(f"{instance.name:30} {format_result(result)}", *peer_columns, flush=True)
    report_trials(trials)


def run_kinds_at_scale(harness: Harness) -> None:
    """Measure the time and memory that each feature takes on generated lines of 1,000 and 10,000 tasks."""
    features: dict[str, AddFeature] = {
        "u": _add_u_layout,
        "parallel": _add_parallel_stations,
        "roster": _add_roster,
        "equipment": _add_equipment,
        "limits": _add_space_limit,
        "risk": _add_overrun_risk,
    }
    cycle_time = 1000
    for task_count in (1000, 10_000):
        for name, add_feature in features.items():
            data = random_line(task_count, times=(1, 400))
            request = add_feature(data, cycle_time, random.Random(task_count))
            print(f"{name:9} {task_count:6,} tasks", measure_in_new_process(harness, data, request), flush=True)


def _add_parallel_stations(line: dict[str, Any], _cycle_time: int, rng: random.Random) -> dict[str, Any]:
    """Allow three parallel stations, at a new cycle time that is drawn in proportion to the longest task."""
    longest_time = max(task["time"] for task in line["tasks"])
    cycle_time = math.ceil(longest_time * rng.choice(_CYCLE_TIME_TO_LONGEST_TASK_RATIOS))
    only_long_tasks = rng.random() < 0.5
    return {"cycle_time": cycle_time, "parallel": {"max": 3, "only_long_tasks": only_long_tasks}}


def _add_equipment(line: dict[str, Any], cycle_time: int, rng: random.Random) -> dict[str, Any]:
    """Make about four tasks in five need one kind of equipment, and allow a station two kinds."""
    for task in line["tasks"]:
        kind_count = 1 if rng.random() < 0.8 else 0
        task["equipment"] = rng.sample(_EQUIPMENT_KINDS, kind_count)
    return {"cycle_time": cycle_time, "max_equipment": 2}


def _add_space_limit(line: dict[str, Any], cycle_time: int, rng: random.Random) -> dict[str, Any]:
    """Make space as tight as time: the tasks' spaces are their times, shuffled, and the limit is the cycle time."""
    times = [task["time"] for task in line["tasks"]]
    spaces = rng.sample(times, len(times))
    for task, space in zip(line["tasks"], spaces, strict=True):
        task["uses"] = {"space": space}
    return {"cycle_time": cycle_time, "limits": {"space": cycle_time}}


def _add_overrun_risk(line: dict[str, Any], cycle_time: int, rng: random.Random) -> dict[str, Any]:
    """Give each task a standard deviation of 5 to 20% of its time, to one decimal, and cap the risk at 5%.

    The cycle time grows by 35%, so that even the longest task fits with its safety margin.
    """
    for task in line["tasks"]:
        deviation_in_tenths = math.floor(task["time"] * rng.uniform(0.5, 2))
        task["time_sd"] = deviation_in_tenths / 10
    return {"cycle_time": math.ceil(cycle_time * 1.35), "max_overrun_probability": 0.05}


def _add_u_layout(_line: dict[str, Any], cycle_time: int, _rng: random.Random) -> dict[str, Any]:
    """Ask for a U-line. The line's data needs no change for that."""
    return {"cycle_time": cycle_time, "layout": "u"}


def _add_roster(line: dict[str, Any], cycle_time: int, rng: random.Random) -> dict[str, Any]:
    """Add about as many people as the cycle time needs, each with their own pace and 20 tasks that they cannot do.

    The request is empty, which asks for the shortest cycle time that the roster can reach.
    """
    task_ids = [task["id"] for task in line["tasks"]]
    total_time = sum(task["time"] for task in line["tasks"])
    people = min(total_time // cycle_time, _MAX_ROSTER_SIZE)
    line["roster"] = [
        {"name": f"P{number}", "pace": rng.randint(80, 120) / 100, "cannot": rng.sample(task_ids, 20)}
        for number in range(people)
    ]
    return {}
