"""This suite draws docs/quality.png: the share of instances on which each solver has the best value, against time.

It reads the histories that earlier runs with `--peers` saved. A suite's file lists its instances, and for each one
maps every solver's name to the [seconds, value] pairs of its ever better balances.
"""

import json

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.harness import RESULTS_FOLDER, THIS_CHECKOUT, Harness

_SUITES_BY_PANEL = {"Smoothing": ["smoothing"], "Type 1": ["type1", "otto100", "otto1000"], "Type 2": ["type2"]}
_COLOURS = {"auto": "#1f5f96", "CP-SAT": "#d9822b", "DIDPPy": "#4c9a5f"}

HistoriesBySolver = dict[str, list[list[float]]]


def run_plot(harness: Harness) -> None:
    """Draw a panel for each objective, from a millisecond to `--time-limit`, and save the figure."""
    figure = Figure(figsize=(11, 3.4), layout="constrained")
    moments = np.geomspace(1e-3, harness.time_limit, 200)
    panels = figure.subplots(1, len(_SUITES_BY_PANEL), sharey=True)
    for axes, (title, suites) in zip(panels, _SUITES_BY_PANEL.items(), strict=True):
        _draw_panel(axes, title, _read_histories(suites), moments)
    smoothing_panel, type1_panel, _ = panels
    smoothing_panel.set_ylabel("% at the best value of any solver")
    # Only the type 1 panel has all three solvers.
    figure.legend(*type1_panel.get_legend_handles_labels(), loc="outside right center")
    path = THIS_CHECKOUT / "docs" / "quality.png"
    figure.savefig(path, dpi=100)
    print(f"Wrote {path}")


def _read_histories(suites: list[str]) -> list[HistoriesBySolver]:
    """Return the solvers' histories on every instance of those suites that have saved any."""
    instances = []
    for suite in suites:
        file = RESULTS_FOLDER / f"{suite}.json"
        if file.exists():
            instances += json.loads(file.read_text())
    return instances


def _draw_panel(axes: Axes, title: str, instances: list[HistoriesBySolver], moments: np.ndarray) -> None:
    """Draw a curve for each solver: the percentage of instances on which it has the best value by each moment."""
    solvers = list(instances[0]) if instances else []
    for solver in solvers:
        seconds_to_best = np.array([_seconds_to_best(histories, solver) for histories in instances])
        percentages = [100 * np.mean(seconds_to_best <= moment) for moment in moments]
        axes.plot(moments, percentages, label=solver, color=_COLOURS[solver], linewidth=2)
    axes.set(title=f"{title}, {len(instances)} instances", xscale="log", xlabel="Seconds", ylim=(0, 102))
    axes.grid(alpha=0.3)


def _seconds_to_best(histories: HistoriesBySolver, solver: str) -> float:
    """Return when the solver reached the best value that any solver found, or infinity if it never did."""
    best_value = min(value for history in histories.values() for _, value in history)
    return next((seconds for seconds, value in histories[solver] if value <= best_value), np.inf)
