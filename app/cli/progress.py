"""This module shows the progress of a solve on stderr: as a live bar on a terminal, and as plain lines elsewhere."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, Task, TextColumn
from rich.progress_bar import ProgressBar

from balancing import Result


class _ElapsedTimeColumn(BarColumn):
    """A bar that fills as time passes, for a Rich progress task whose total is a number of seconds."""

    def render(self, task: Task) -> ProgressBar:
        """Draw the share of the time that has passed, or a pulsing bar if the clock has not started."""
        return ProgressBar(total=task.total, completed=task.elapsed or 0, width=30, pulse=not task.started)


class ProgressDisplay:
    """A display of the share of the time limit that is used, and of the best objective value so far."""

    def __init__(self, progress: Progress, time_limit: float) -> None:
        self._progress = progress
        self._last_text = ""
        self._bar_id = progress.add_task(
            "Preparing the solver (slow only the first time)", total=time_limit, start=False
        )

    def start_clock(self) -> None:
        """Show that the solver is loaded and the search has begun."""
        self._progress.start_task(self._bar_id)
        self._progress.update(self._bar_id, description="Searching")

    def show_result(self, result: Result) -> None:
        """Show a result's value, bound and gap beside the bar. Without a terminal, print a line when they change."""
        if result.value is None:
            return
        text = f"best {result.value:.10g}, bound {result.lower_bound:.10g}, gap {result.gap:.2%}"
        self._progress.update(self._bar_id, description=text)
        if self._progress.disable and text != self._last_text:
            print(f"{result.seconds:7.2f} s  {text}", file=sys.stderr)
        self._last_text = text


@contextmanager
def progress_display(time_limit: float) -> Iterator[ProgressDisplay]:
    """Show the progress of a solve of up to `time_limit` seconds while the block runs, and erase the bar afterwards."""
    with Progress(
        _ElapsedTimeColumn(),
        TextColumn("{task.description}"),
        console=Console(stderr=True),
        transient=True,
        disable=not sys.stderr.isatty(),
    ) as progress:
        yield ProgressDisplay(progress, time_limit)
