"""Quality against time, from the histories that runs with `--peers` saved."""

import json
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks.harness import RESULTS, Setup

_PANELS = {"Smoothing": ["smoothing"], "Type 1": ["type1", "otto100", "otto1000"], "Type 2": ["type2"]}
_COLOURS = {"auto": "#1f5f96", "CP-SAT": "#d9822b", "DIDPPy": "#4c9a5f"}


def plot(setup: Setup) -> None:
    figure = Figure(figsize=(11, 3.4), layout="constrained")
    moments = np.geomspace(1e-3, setup.time_limit, 200)
    for axes, (title, suites) in zip(figure.subplots(1, 3, sharey=True), _PANELS.items(), strict=True):
        files = [file for suite in suites if (file := RESULTS / f"{suite}.json").exists()]
        runs = [run for file in files for run in json.loads(file.read_text())]
        for solver in runs[0] if runs else ():
            reached = np.array([_seconds_to_best(run, solver) for run in runs])
            shares = [100 * np.mean(reached <= moment) for moment in moments]
            axes.plot(moments, shares, label=solver, color=_COLOURS[solver], linewidth=2)
        axes.set(title=f"{title}, {len(runs)} instances", xscale="log", xlabel="Seconds", ylim=(0, 102))
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("% at the best value of any solver")
    figure.legend(*figure.axes[1].get_legend_handles_labels(), loc="outside right center")
    path = Path(__file__).parents[1] / "docs" / "quality.png"
    figure.savefig(path, dpi=100)
    print(f"Wrote {path}")


def _seconds_to_best(run: dict[str, list[list[float]]], solver: str) -> float:
    best = min(value for history in run.values() for _, value in history)
    return next((seconds for seconds, value in run[solver] if value <= best), np.inf)
