"""These suites run `auto`, the default method, on lines whose stations have several operators working on one unit.

A two-sided line has an operator on each side of a station, and other multi-manned lines have up to `max_operators`.
The results are compared with published answers, with the straight line of one operator a station, and with CP-SAT.
"""

import math
from dataclasses import replace
from statistics import fmean
from typing import Any, NamedTuple

from balancing import Line, Result, read_line
from benchmarks.harness import Harness, Instance, format_count, format_result
from benchmarks.peers.multi_manned import solve_with_cp_sat
from benchmarks.scale import measure_in_new_process
from benchmarks.trials import Trial, best_published_value, report_trials, run_peers
from tests.support.multi_manning import around_a_schedule

_MIN_TASKS_OF_LONG_LINE = 65


class _LineSize(NamedTuple):
    """The numbers of stations and of operators that a balance uses."""

    stations: float
    operators: float

    def __str__(self) -> str:
        return f"({self.stations}, {self.operators})"


def run_two_sided(harness: Harness) -> None:
    """Find the fewest stations of the public two-sided instances, and compare with the published answers."""
    instances = [Instance(row["file"], answer=row) for row in harness.read_answers("two_sided")]
    trials = []
    for instance in harness.select(instances):
        line, request = _read_two_sided_file(harness, instance.graph)
        known_stations = int(instance.answer["stations"])
        trials.append(_run_trial(harness, replace(instance, request=request), line, known_stations))
    report_trials(trials)
    _report_against_known_sizes(trials)


def run_two_sided_cycle(harness: Harness) -> None:
    """Find the shortest cycle times of the public two-sided type 2 instances, and print the long lines' gaps."""
    files = (harness.data_folder / "two_sided" / "type2").glob("P*")
    file_names = sorted(f"type2/{file.name}" for file in files)
    trials = []
    gaps = []
    for instance in harness.select([Instance(file_name) for file_name in file_names]):
        line, request = _read_two_sided_file(harness, instance.graph)
        trial = _run_trial(harness, replace(instance, request=request), line, known_value=math.inf)
        trials.append(trial)
        if len(line.tasks) >= _MIN_TASKS_OF_LONG_LINE:
            bound = trial.result.lower_bound or 1
            gaps.append(trial.value / bound - 1)
    report_trials(trials)
    if gaps:
        print(f"Above its bound, on {len(gaps)} long lines: {fmean(gaps):.2%} on average, {max(gaps):.2%} at most")


def run_at_once(harness: Harness) -> None:
    """Find the fewest operators of multi-manned lines whose optimal stations and operators are known."""
    trials = []
    for instance in harness.select(harness.read_instances("at_once", "cycle_time", "max_operators")):
        known_operators = int(instance.answer["operators"])
        trials.append(_run_trial(harness, instance, harness.read_graph(instance.graph), known_operators))
    report_trials(trials)
    _report_against_known_sizes(trials)


def run_multi_manned(harness: Harness) -> None:
    """Solve Scholl's type 1 instances with up to two, and then four, operators at a station.

    The known value is the published optimum of the straight line. That has one operator at each station, so the one
    number is compared with both the operators and the stations of the multi-manned line.
    """
    for max_operators in (2, 4):
        trials = []
        for instance in harness.select(harness.read_scholl_type1(max_operators=max_operators)):
            line = harness.read_graph(instance.graph)
            trials.append(_run_trial(harness, instance, line, best_published_value(instance)))
        print(f"Up to {max_operators} at once:")
        report_trials(trials)
        no_more = format_count([trial.value <= trial.known_value for trial in trials])
        fewer = format_count([trial.value < trial.known_value for trial in trials])
        print(f"No more operators than the straight line: {no_more}")
        print(f"Fewer: {fewer}")
        stations = sum(_size_of(trial.result).stations for trial in trials)
        straight_stations = sum(trial.known_value for trial in trials)
        saving = 1 - stations / straight_stations
        print(f"Stations: {stations} in place of {straight_stations}, which saves {saving:.1%}")


def run_teams_at_scale(harness: Harness) -> None:
    """Measure time and memory on long multi-manned lines, each generated around a schedule that is known to fit."""
    for task_count, seed in ((1000, 0), (1000, 1), (1000, 2), (9900, 0)):
        line, known_operators = around_a_schedule(task_count, seed=seed)
        for kind in ({"layout": "two_sided"}, {"max_operators": 2}):
            request = kind | {"cycle_time": 1000, "objective": "min_operators"}
            measurements = measure_in_new_process(harness, line, request)
            print(f"{task_count:6,} tasks, {kind}, known {known_operators}:", measurements, flush=True)


def _read_two_sided_file(harness: Harness, file_name: str) -> tuple[Line, dict[str, Any]]:
    """Return the file's line with its tasks shuffled, and the request fields that the file gives."""
    imported = read_line((harness.data_folder / "two_sided" / file_name).read_bytes())
    line = Line(tasks=harness.shuffle(imported.line.tasks))
    return line, imported.suggested.model_dump(exclude_none=True)


def _run_trial(harness: Harness, instance: Instance, line: Line, known_value: float) -> Trial:
    """Solve one instance, with `--peers` by CP-SAT too, and print the result."""
    result = harness.solve(line, **instance.request)
    peer_runs = run_peers(harness, {"CP-SAT": solve_with_cp_sat}, line, instance.request)
    summary = f"{instance.name:30} {format_result(result)}  {_size_of(result)}  known {known_value}"
    peer_columns = [f"| {run}" for run in peer_runs.values()]
    print(summary, *peer_columns, flush=True)
    return Trial(instance, result, peer_runs, known_value)


def _size_of(result: Result) -> _LineSize:
    """Return the stations and operators of a result's balance. Both are infinite if it has none."""
    if result.balance is None:
        return _LineSize(math.inf, math.inf)
    return _LineSize(result.balance.metrics.stations, result.balance.metrics.operators)


def _report_against_known_sizes(trials: list[Trial]) -> None:
    """Print how many balances have exactly the known stations and operators, name the others, and print the times."""
    mismatches = []
    for trial in trials:
        answer = trial.instance.answer
        known_size = _LineSize(int(answer["stations"]), int(answer["operators"]))
        if _size_of(trial.result) != known_size:
            mismatches.append(trial.instance.name)
    print(f"The known stations and operators: {len(trials) - len(mismatches)} of {len(trials)}", *mismatches)
    seconds = [trial.result.seconds for trial in trials]
    print(f"Seconds: {fmean(seconds):.2f} on average, {max(seconds):.2f} at most")
