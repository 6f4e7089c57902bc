"""This module runs `auto` beside its peers, and prints the summaries that the suites of solution quality share.

A trial is one instance solved by `auto`, the product's default method, and with `--peers` by other open solvers too.
Every objective is minimised. So a lower bound is false if it lies above the value of any balance that is known to
exist, and a false bound fails the run.
"""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean, geometric_mean
from typing import Any

from balancing import Line, Result
from benchmarks.harness import RESULTS_FOLDER, Harness, Instance, format_count, format_result
from benchmarks.peers import dynamic_programming, straight_lines
from benchmarks.peers.runs import Peer, PeerRun


@dataclass
class Trial:
    """The result of `auto` on one instance, with the peers' runs and the known value to compare it with."""

    instance: Instance
    result: Result
    peer_runs: dict[str, PeerRun]  # The keys are the peers' names.
    known_value: float = math.inf  # A balance is known to exist whose value is no higher than this.

    @property
    def value(self) -> float:
        """Return the value of `auto`'s balance, or infinity if it found none."""
        return math.inf if self.result.value is None else self.result.value

    def peer_value(self, peer_name: str) -> float:
        """Return the value of a peer's best balance, or infinity if it has no positive value."""
        return self.peer_runs[peer_name].value or math.inf


def best_published_value(instance: Instance) -> int:
    """Return the best known value of an instance whose table of answers has it in the column `upper`."""
    return int(instance.answer["upper"])


def run_peers(harness: Harness, peers: dict[str, Peer], line: Line, request: dict[str, Any]) -> dict[str, PeerRun]:
    """Run each of the named peers on the line, and return the runs by name. Without `--peers`, run none."""
    if not harness.peers:
        return {}
    return {name: peer(line, request, harness.time_limit, harness.threads) for name, peer in peers.items()}


def run_trials(
    harness: Harness, suite: str, instances: list[Instance], known_value_of: Callable[[Instance], float]
) -> list[Trial]:
    """Solve those of the instances that the flags select, and print each result and then a summary.

    The instances must be on Scholl's or Otto's graphs. With `--peers`, the solvers' histories are saved under the
    name `suite`, for the suite `plot` to draw.
    """
    trials = []
    for instance in harness.select(instances):
        line = harness.read_graph(instance.graph)
        result = harness.solve(line, **instance.request)
        peer_runs = run_peers(harness, _applicable_peers(instance, result.objective), line, instance.request)
        trial = Trial(instance, result, peer_runs, known_value_of(instance))
        trials.append(trial)
        peer_columns = "".join(f" | {name} {run}" for name, run in peer_runs.items())
        print(f"{instance.name:30} {format_result(result)}  known {trial.known_value:.10g}{peer_columns}", flush=True)
    report_trials(trials)
    if harness.peers:
        _save_histories(suite, trials)
    return trials


def _applicable_peers(instance: Instance, objective: str) -> dict[str, Peer]:
    """Return, by name, the peers that have a model for the instance's layout and this objective."""
    if "layout" in instance.request:
        return {}
    peers: dict[str, Peer] = {}
    if objective in ("smoothness", "min_stations", "min_cycle_time"):
        peers["CP-SAT"] = straight_lines.solve_with_cp_sat
    if objective == "min_stations":
        peers["DIDPPy"] = dynamic_programming.solve_with_didppy
    return peers


def report_trials(trials: list[Trial]) -> None:
    """Print the balances, proofs and seconds of `auto`, and compare it with each peer. Exit if a bound is false."""
    print(f"Balances: {format_count([trial.result.balance is not None for trial in trials])}")
    print(f"Proofs: {format_count([trial.result.outcome == 'optimal' for trial in trials])}")
    print(f"Seconds: {sum(trial.result.seconds for trial in trials):.1f} in all")
    for peer_name in trials[0].peer_runs:
        _report_against_peer(trials, peer_name)
    false_bounds = [trial.instance.name for trial in trials if _has_false_bound(trial)]
    print(f"Bounds above a known balance: {len(false_bounds)}")
    if false_bounds:
        raise SystemExit(f"false bounds: {false_bounds}")


def _report_against_peer(trials: list[Trial], peer_name: str) -> None:
    """Print a peer's balances and proofs, and how `auto` compares with it in value and in speed."""
    runs = [trial.peer_runs[peer_name] for trial in trials]
    balances = format_count([run.value is not None for run in runs])
    proofs = format_count([run.is_proved for run in runs])
    no_worse = format_count([trial.value <= trial.peer_value(peer_name) for trial in trials])
    better = format_count([trial.value < trial.peer_value(peer_name) for trial in trials])
    print(
        f"{peer_name}: balances {balances}, proofs {proofs}; auto is no worse on {no_worse}, better on {better}, "
        f"and {_mean_speed_up(trials, peer_name):.1f} times as fast to its final value"
    )


def _has_false_bound(trial: Trial) -> bool:
    """Return whether `auto`'s bound lies above the known value or a peer's value.

    Every instance is taken to have a balance, so a claim of infeasibility is false too.
    """
    if trial.result.outcome == "infeasible":
        return True
    peer_values = [run.value for run in trial.peer_runs.values() if run.value is not None]
    best_value = min([trial.known_value, *peer_values])
    return (trial.result.lower_bound or 0) > best_value


def _mean_speed_up(trials: list[Trial], peer_name: str) -> float:
    """Return the geometric mean of the peer's time to reach its final value, divided by `auto`'s time to reach it.

    Where `auto` never reaches that value, its whole running time counts. Trials in which the peer found no balance
    are left out, and the result is NaN if it found none at all.
    """
    ratios = []
    for trial in trials:
        peer_history = trial.peer_runs[peer_name].history
        if not peer_history:
            continue
        peer_best = peer_history[-1]
        times_at_least_as_good = (step.seconds for step in trial.result.history if step.value <= peer_best.value)
        auto_seconds = next(times_at_least_as_good, trial.result.seconds)
        ratios.append(peer_best.seconds / auto_seconds)
    return geometric_mean(ratios) if ratios else math.nan


def _save_histories(suite: str, trials: list[Trial]) -> None:
    """Write a JSON list with an object for each trial, which maps each solver to its [seconds, value] pairs."""
    RESULTS_FOLDER.mkdir(exist_ok=True)
    histories = []
    for trial in trials:
        auto_history = [(step.seconds, step.value) for step in trial.result.history]
        peer_histories = {name: run.history for name, run in trial.peer_runs.items()}
        histories.append({"auto": auto_history} | peer_histories)
    (RESULTS_FOLDER / f"{suite}.json").write_text(json.dumps(histories))


def report_against_known(trials: list[Trial]) -> None:
    """Print how `auto`'s values compare with the known values, on the trials that have one."""
    trials = [trial for trial in trials if trial.known_value < math.inf]
    print(f"No worse than known: {format_count([trial.value <= trial.known_value for trial in trials])}")
    print(f"Better than known: {format_count([trial.value < trial.known_value for trial in trials])}")
    excesses = [trial.value / trial.known_value - 1 for trial in trials]
    print(f"Above known: {fmean(excesses):+.5%} on average, {max(excesses):+.4%} at most")
    total = sum(trial.value for trial in trials)
    known_total = sum(trial.known_value for trial in trials)
    print(f"Sum of values: {total:.10g}, known {known_total:.10g}")
