"""Progress and results on a terminal."""

import shlex
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from rich.box import SIMPLE_HEAD
from rich.console import Console
from rich.progress import BarColumn, Progress, Task, TextColumn
from rich.progress_bar import ProgressBar
from rich.table import Table

from app.cli.errors import harmless
from balancing import Balance, InvalidInput, Line, Question, Result
from balancing.formats.writing.tables import Cell, station_details
from balancing.model.insertion import Insertion
from balancing.model.quantities import Number, briefly_at_least

_BAR_WIDTH = 20


class _ClockBar(BarColumn):
    def render(self, task: Task) -> ProgressBar:
        return ProgressBar(total=task.total, completed=task.elapsed or 0, width=30, pulse=not task.started)


class Bar:
    """The share of the time limit used, and the best value so far. A log file gets a line for each new value."""

    def __init__(self, progress: Progress, seconds: float) -> None:
        self._progress, self._shown = progress, ""
        self._task = progress.add_task("Preparing the solver (slow only the first time)", total=seconds, start=False)

    def begin(self) -> None:
        self._progress.start_task(self._task)
        self._progress.update(self._task, description="Searching")

    def show(self, result: Result) -> None:
        if result.value is None:
            return
        text = f"best {result.value:.10g}, bound {result.lower_bound:.10g}, gap {result.gap:.2%}"
        self._progress.update(self._task, description=text)
        if self._progress.disable and text != self._shown:
            print(f"{result.seconds:7.2f} s  {text}", file=sys.stderr)
        self._shown = text


@contextmanager
def progress_bar(seconds: float) -> Iterator[Bar]:
    columns = _ClockBar(), TextColumn("{task.description}")
    with Progress(*columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as progress:
        yield Bar(progress, seconds)


def question_lines(questions: list[Question]) -> Iterator[str]:
    """Each with the flags that settle it, to be added to the same command."""
    for question in questions:
        yield f"question: {question.detail}"
        for one in question.choices:
            values = (
                (name, each)
                for name, value in one.options.items()
                for each in (value if isinstance(value, list) else [value])
            )
            yield f"  {one.label}:  {' '.join(f'--read {_quoted(name, value)}' for name, value in values)}"


def _quoted(name: str, value: object) -> str:
    text = f"{name}={' '.join(str(value).split())}"
    return subprocess.list2cmdline([text]) if sys.platform == "win32" else shlex.quote(text)


def print_json(result: Result) -> None:
    """In ASCII, which reads the same in whatever code page the other end of a pipe assumes."""
    print(result.model_dump_json(indent=2, ensure_ascii=True))


def _console() -> Console:
    return Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 160)


def print_sweep(cap: str, outcomes: Mapping[Number, Result | InvalidInput]) -> None:
    table = Table(box=SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for title in (cap, "Stations", "Operators", "Longest cycle", "Efficiency", "Moves"):
        table.add_column(title, justify="right", no_wrap=True)
    table.add_column("Outcome", overflow="fold")
    for value, outcome in outcomes.items():
        if isinstance(outcome, InvalidInput) or not outcome.balance:
            words = f"refused: {outcome}" if isinstance(outcome, InvalidInput) else outcome.message
            table.add_row(str(value), *[""] * 5, harmless(words))
            continue
        metrics, moves = outcome.balance.metrics, "" if outcome.moves is None else str(len(outcome.moves))
        counts = map(str, (value, metrics.stations, metrics.operators))
        words = outcome.outcome + (f", within {outcome.gap:.2%}" if outcome.gap else "")
        table.add_row(*counts, briefly_at_least(metrics.max_load), f"{metrics.efficiency:.1%}", moves, words)
    _console().print(table)


def print_result(line: Line, result: Result) -> None:
    console = _console()
    if balance := result.balance:
        block = "█" if console.encoding.startswith("utf") else "#"
        console.print((_schedule if balance.has_schedule else _table)(line, balance, block))
        metrics = balance.metrics
        console.print(
            f"\nCycle time {briefly_at_least(balance.cycle_time)}, efficiency {metrics.efficiency:.1%}, "
            f"smoothness index {metrics.smoothness_index:.4g}."
        )
        today = "today's " if Insertion.within(balance) else ""
        for move in result.moves or ():
            origin = f"{today}{move.from_station}" if move.from_station else "new"
            console.print(harmless(f"Move {move.task}: {origin} -> {move.to_station}"))
    value = "" if result.value is None else f" = {briefly_at_least(result.value)}"
    console.print(harmless(f"{result.objective}{value} ({result.outcome}, {result.seconds:.2f} s). {result.message}"))


def _table(line: Line, balance: Balance, block: str) -> Table:
    unit, details = f" ({harmless(line.time_unit)})" if line.time_unit else "", station_details(balance)
    table = Table(box=SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for title in ("Station", f"Load{unit}", f"Idle{unit}"):
        table.add_column(title, justify="right", no_wrap=True)
    table.add_column(no_wrap=True)
    for title in ("Tasks", *details):
        table.add_column(harmless(title), overflow="fold")
    for place, station in enumerate(balance.stations):
        bar = block * round(_BAR_WIDTH * station.cycle / (balance.cycle_time or 1))
        texts = [", ".join(station.tasks), *(_text(column[place]) for column in details.values())]
        table.add_row(
            str(station.number), briefly_at_least(station.load), f"{station.idle:.10g}", bar, *map(harmless, texts)
        )
    return table


def _schedule(line: Line, balance: Balance, block: str) -> Table:
    """A row for each operator. The bar runs over the cycle, with a dot wherever they wait."""
    unit = f" ({harmless(line.time_unit)})" if line.time_unit else ""
    table = Table(box=SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for title in ("Station", "Operator", f"Load{unit}"):
        table.add_column(title, justify="right", no_wrap=True)
    table.add_column(no_wrap=True)
    table.add_column("Tasks, each with its start", overflow="fold")
    moments = [(cell + 0.5) * balance.cycle_time / _BAR_WIDTH for cell in range(_BAR_WIDTH)]
    for station in balance.stations:
        label = harmless(f"{station.number} {station.name or ''}".strip())
        for number, operator in enumerate(station.schedule or (), start=1):
            tasks = operator.tasks
            bar = "".join(
                block if any(one.start <= moment < one.end for one in tasks) else "."
                for moment in moments
                if moment < tasks[-1].end
            )
            texts = harmless(", ".join(f"{one.id} @{one.start:.6g}" for one in tasks))
            table.add_row(
                label * (number == 1), operator.side or str(number), briefly_at_least(operator.load), bar, texts
            )
        if not station.schedule:
            table.add_row(label)
    return table


def _text(cell: Cell) -> str:
    return briefly_at_least(cell, 6) if isinstance(cell, int | float) else cell or ""
