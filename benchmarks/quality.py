"""`auto` on the public instances, beside the published answers and the peers."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean, geometric_mean

from balancing import Result
from benchmarks.harness import RESULTS, Instance, Setup, describe, share
from benchmarks.peers.straight_lines import PeerRun, peers_for

BUXEY_OPTIMA = dict(enumerate((0.0400, 0.0349, 0.1039, 0.0781, 0.1211, 0.1171, 0.1199, 0.2191), start=7))
_OTTO_SAMPLE = range(10, 479, 52)
_OTTO_HARD = (56, 66, 126, 134, 136, 143, 148, 207, 277, 281, 291, 371, 437, 444, 448)


@dataclass
class Row:
    instance: Instance
    result: Result
    peers: dict[str, PeerRun]
    known: float  # the value of a balance that is known to exist

    @property
    def value(self) -> float:
        return float("inf") if self.result.value is None else self.result.value


def run(setup: Setup, suite: str, instances: list[Instance], known: Callable[[Instance], float]) -> list[Row]:
    rows = []
    for instance in setup.chosen(instances):
        line = setup.line(instance.graph)
        result = setup.solve(line, **instance.request)
        peers = peers_for(result.objective) if setup.peers and "layout" not in instance.request else {}
        runs = {name: peer(line, instance.request, setup.time_limit, setup.threads) for name, peer in peers.items()}
        rows.append(Row(instance, result, runs, known(instance)))
        others = "".join(f" | {name} {peer}" for name, peer in runs.items())
        print(f"{instance.name:30} {describe(result)}  known {rows[-1].known:.10g}{others}", flush=True)
    report(rows)
    if setup.peers:
        _save_histories(suite, rows)
    return rows


def report(rows: list[Row]) -> None:
    print(f"Balances: {share([row.result.balance for row in rows])}")
    print(f"Proofs: {share([row.result.outcome == 'optimal' for row in rows])}")
    print(f"Seconds: {sum(row.result.seconds for row in rows):.1f} in all")
    for name in rows[0].peers:
        print(
            f"{name}: balances {share([row.peers[name].history for row in rows])}, "
            f"proofs {share([row.peers[name].is_proved for row in rows])}; auto is no worse on "
            f"{share([row.value <= (row.peers[name].value or float('inf')) for row in rows])}, better on "
            f"{share([row.value < (row.peers[name].value or float('inf')) for row in rows])}, "
            f"and {_speed_up(rows, name):.1f} times as fast to its final value"
        )
    refuted = [row.instance.name for row in rows if _is_refuted(row)]
    print(f"Bounds above a known balance: {len(refuted)}")
    if refuted:
        raise SystemExit(f"false bounds: {refuted}")


def _is_refuted(row: Row) -> bool:
    known = min([row.known, *(peer.value for peer in row.peers.values() if peer.value is not None)])
    return row.result.outcome == "infeasible" or (row.result.lower_bound or 0) > known


def _speed_up(rows: list[Row], name: str) -> float:
    """Where `auto` never reaches the peer's value, its whole time counts."""
    ratios = []
    for row in rows:
        if row.peers[name].history:
            seconds, value = row.peers[name].history[-1]
            reached = (step.seconds for step in row.result.history if step.value <= value)
            ratios.append(seconds / next(reached, row.result.seconds))
    return geometric_mean(ratios) if ratios else float("nan")


def _save_histories(suite: str, rows: list[Row]) -> None:
    RESULTS.mkdir(exist_ok=True)
    histories = [
        {"auto": [(step.seconds, step.value) for step in row.result.history]}
        | {name: peer.history for name, peer in row.peers.items()}
        for row in rows
    ]
    (RESULTS / f"{suite}.json").write_text(json.dumps(histories))


def against_known(rows: list[Row]) -> None:
    rows = [row for row in rows if row.known < float("inf")]
    print(f"No worse than known: {share([row.value <= row.known for row in rows])}")
    print(f"Better than known: {share([row.value < row.known for row in rows])}")
    excess = [row.value / row.known - 1 for row in rows]
    print(f"Above known: {fmean(excess):+.5%} on average, {max(excess):+.4%} at most")
    print(f"Sum of values: {sum(row.value for row in rows):.10g}, known {sum(row.known for row in rows):.10g}")


def _upper(instance: Instance) -> float:
    return int(instance.known["upper"])


def paper_reference(instance: Instance) -> int:
    """What Hazır, Agi and Guérin's gaps are to: the optimum in Table 1, and else the even split."""
    return int(instance.known["best_known" if instance.known["table"] == "1" else "even_split_bound"])


def smoothing(setup: Setup) -> None:
    instances = setup.answers("smoothing", "cycle_time", "stations", objective="smoothness")
    rows = run(setup, "smoothing", instances, lambda instance: float(instance.known["best_known"] or "inf"))
    against_known(rows)
    printed = [(row, float(gap)) for row in rows if (gap := row.instance.known["paper_gap_percent"])]
    no_worse = [round(100 * (row.value / paper_reference(row.instance) - 1), 2) <= gap for row, gap in printed]
    print(f"No worse than the paper, where it has a balance: {share(no_worse)}")
    beaten = [row.instance.name for row in rows if row.instance.known["proved"] == "yes" and row.value < row.known]
    print(f"Rows marked proved that a checked balance beats: {beaten or 'none'}")


def type1(setup: Setup) -> None:
    instances = setup.answers("min_stations", "cycle_time", objective="min_stations")
    against_known(run(setup, "type1", [one for one in instances if not one.graph.startswith("otto")], _upper))


def _otto(setup: Setup, size: int) -> None:
    request = {"objective": "min_stations", "cycle_time": 1000}
    instances = [Instance(f"otto_n{size}_{number}", request, {}) for number in _OTTO_SAMPLE]
    rows = run(setup, f"otto{size}", instances, lambda _: float("inf"))
    print(f"Stations in all: {sum(row.value for row in rows)}")
    for name in rows[0].peers:
        print(f"{name}: {sum(row.peers[name].value or float('inf') for row in rows)}")


def otto100(setup: Setup) -> None:
    _otto(setup, 100)


def otto1000(setup: Setup) -> None:
    _otto(setup, 1000)


def otto_hard(setup: Setup) -> None:
    """Lines of 100 long tasks, on which the beam alone seldom reaches a proof."""
    names = [f"otto_n100_{number}" for number in _OTTO_HARD]
    instances = setup.answers("otto", "cycle_time", objective="min_stations")
    against_known(run(setup, "otto_hard", [one for one in instances if one.graph in names], _upper))


def type2(setup: Setup) -> None:
    against_known(run(setup, "type2", setup.answers("min_cycle_time", "stations", objective="min_cycle_time"), _upper))


def lexicographic(setup: Setup) -> None:
    instances = setup.answers("min_cycle_time", "stations", objective="lexicographic")
    against_known(run(setup, "lexicographic", instances, _upper))


def mad(setup: Setup) -> None:
    instances = setup.answers("leveling", "cycle_time", "stations", objective="mad")
    rows = run(setup, "mad", instances, lambda instance: _rounded_up(instance.known["mad_after"]))
    print(f"No worse than the paper: {share([row.value <= row.known for row in rows])}")


def _rounded_up(printed: str) -> float:
    """The highest value that prints so."""
    return float(printed) + 0.5 * 10 ** -len(printed.partition(".")[2])


def piles(setup: Setup) -> None:
    instances = [Instance("BUXEY", {"objective": "equal_piles", "stations": count}, {}) for count in BUXEY_OPTIMA]
    rows = run(
        setup, "piles", instances, lambda instance: _rounded_up(f"{BUXEY_OPTIMA[instance.request['stations']]:.4f}")
    )
    print(f"At the known optimum: {share([row.value <= row.known for row in rows])}")
    print(f"Slowest: {max(row.result.seconds for row in rows):.3f} s")
