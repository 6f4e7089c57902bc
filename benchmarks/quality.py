"""These suites run `auto`, the default method, on the public instances, beside the published answers and the peers.

Type 1 asks for the fewest stations at a given cycle time, and type 2 for the shortest cycle time on a given number of
stations. "The smoothing paper" is Hazır, Agi and Guérin's, which minimises the sum of the squared station loads.
"""

import math

from benchmarks.harness import Harness, Instance, format_count
from benchmarks.trials import best_published_value, report_against_known, run_trials

# These are the optimal balance indexes of Buxey's graph to four decimals, by the number of stations.
_BUXEY_OPTIMA = {7: 0.0400, 8: 0.0349, 9: 0.1039, 10: 0.0781, 11: 0.1211, 12: 0.1171, 13: 0.1199, 14: 0.2191}

# Otto's instances are numbered within each size, and all have the same cycle time.
_OTTO_SAMPLE_NUMBERS = range(10, 479, 52)
_OTTO_HARD_NUMBERS = (56, 66, 126, 134, 136, 143, 148, 207, 277, 281, 291, 371, 437, 444, 448)
_OTTO_CYCLE_TIME = 1000


def run_smoothing(harness: Harness) -> None:
    """Solve the smoothing paper's instances, and compare the values with the best known and with the paper's."""
    instances = harness.read_instances("smoothing", "cycle_time", "stations", objective="smoothness")
    trials = run_trials(harness, "smoothing", instances, _best_known_smoothness)
    report_against_known(trials)

    is_no_worse = []
    beaten_optima = []
    for trial in trials:
        answer = trial.instance.answer
        if answer["paper_gap_percent"]:
            gap_as_printed = round(smoothing_gap_percent(trial.instance, trial.value), 2)
            is_no_worse.append(gap_as_printed <= float(answer["paper_gap_percent"]))
        if answer["proved"] == "yes" and trial.value < trial.known_value:
            beaten_optima.append(trial.instance.name)
    print(f"No worse than the paper, where it has a balance: {format_count(is_no_worse)}")
    print(f"Rows marked proved that a checked balance beats: {beaten_optima or 'none'}")


def _best_known_smoothness(instance: Instance) -> float:
    """Return the lowest known sum of squared loads, or infinity if no balance is known."""
    best_known = instance.answer["best_known"]
    return float(best_known) if best_known else math.inf


def smoothing_gap_percent(instance: Instance, value: float) -> float:
    """Return the gap of a sum of squared loads in percent, measured as the smoothing paper measures it.

    The paper's Table 1 gives gaps to the optimum. Its other tables give gaps to the even split of the work.
    """
    column = "best_known" if instance.answer["table"] == "1" else "even_split_bound"
    return 100 * (value / int(instance.answer[column]) - 1)


def run_type1(harness: Harness) -> None:
    """Solve Scholl's type 1 instances, and compare the station counts with the published ones."""
    instances = harness.read_scholl_type1(objective="min_stations")
    trials = run_trials(harness, "type1", instances, best_published_value)
    report_against_known(trials)


def run_otto100(harness: Harness) -> None:
    """Solve ten of Otto's type 1 instances of 100 tasks."""
    _solve_otto_sample(harness, task_count=100)


def run_otto1000(harness: Harness) -> None:
    """Solve ten of Otto's type 1 instances of 1,000 tasks."""
    _solve_otto_sample(harness, task_count=1000)


def _solve_otto_sample(harness: Harness, task_count: int) -> None:
    """Solve evenly spaced instances of Otto's with this many tasks, and print each solver's total of stations."""
    request = {"objective": "min_stations", "cycle_time": _OTTO_CYCLE_TIME}
    instances = [Instance(f"otto_n{task_count}_{number}", request) for number in _OTTO_SAMPLE_NUMBERS]
    trials = run_trials(harness, f"otto{task_count}", instances, known_value_of=lambda _: math.inf)
    print(f"Stations in all: {sum(trial.value for trial in trials)}")
    for peer_name in trials[0].peer_runs:
        print(f"{peer_name}: {sum(trial.peer_value(peer_name) for trial in trials)}")


def run_otto_hard(harness: Harness) -> None:
    """Solve type 1 instances of Otto's with 100 long tasks, on which the beam search alone seldom reaches a proof."""
    hard_graphs = [f"otto_n100_{number}" for number in _OTTO_HARD_NUMBERS]
    instances = harness.read_instances("otto", "cycle_time", objective="min_stations")
    hard_instances = [instance for instance in instances if instance.graph in hard_graphs]
    trials = run_trials(harness, "otto_hard", hard_instances, best_published_value)
    report_against_known(trials)


def run_type2(harness: Harness) -> None:
    """Solve Scholl's type 2 instances, and compare the cycle times with the published ones."""
    instances = harness.read_instances("min_cycle_time", "stations", objective="min_cycle_time")
    trials = run_trials(harness, "type2", instances, best_published_value)
    report_against_known(trials)


def run_lexicographic(harness: Harness) -> None:
    """Minimise the heaviest load, then the second heaviest and so on, on Scholl's type 2 instances.

    A result's value is its heaviest load, so it can be compared with the published cycle time.
    """
    instances = harness.read_instances("min_cycle_time", "stations", objective="lexicographic")
    trials = run_trials(harness, "lexicographic", instances, best_published_value)
    report_against_known(trials)


def run_mad(harness: Harness) -> None:
    """Minimise the mean absolute deviation of the loads, and compare it with Rachamadugu and Talbot's results."""

    def published_mad(instance: Instance) -> float:
        return _highest_value_printed_as(instance.answer["mad_after"])

    instances = harness.read_instances("leveling", "cycle_time", "stations", objective="mad")
    trials = run_trials(harness, "mad", instances, published_mad)
    print(f"No worse than the paper: {format_count([trial.value <= trial.known_value for trial in trials])}")


def run_piles(harness: Harness) -> None:
    """Solve the equal piles problem on Buxey's graph with 7 to 14 stations, and compare with the known optima."""

    def known_optimum(instance: Instance) -> float:
        optimum = _BUXEY_OPTIMA[instance.request["stations"]]
        return _highest_value_printed_as(f"{optimum:.4f}")

    instances = [Instance("BUXEY", {"objective": "equal_piles", "stations": stations}) for stations in _BUXEY_OPTIMA]
    trials = run_trials(harness, "piles", instances, known_optimum)
    print(f"At the known optimum: {format_count([trial.value <= trial.known_value for trial in trials])}")
    print(f"Slowest: {max(trial.result.seconds for trial in trials):.3f} s")


def _highest_value_printed_as(printed: str) -> float:
    """Return the upper end of the values that round to a printed figure, such as 0.645 for "0.64"."""
    _, _, decimals = printed.partition(".")
    return float(printed) + 0.5 * 10 ** -len(decimals)
