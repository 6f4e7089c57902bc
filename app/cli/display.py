"""This module prints the results of `linebalance solve` on stdout, as tables for people or as JSON.

Task ids, names and messages may come from a user's file, so they pass through `printable`, which removes the control
characters. Loads and cycle times are rounded up by `briefly_at_least`, so that they still hold if typed in as a cap.
"""

import sys
from collections.abc import Mapping

from rich.box import SIMPLE_HEAD
from rich.console import Console
from rich.table import Table

from app.cli.errors import printable
from balancing import Balance, InvalidInput, Line, Result
from balancing.formats.writing.tables import Cell, station_details
from balancing.model.balance import Move, OperatorSchedule
from balancing.model.insertion import Insertion
from balancing.model.quantities import Number, briefly_at_least

_BAR_WIDTH = 20  # This many characters stand for one cycle time.
_REDIRECTED_WIDTH = 160
_SWEEP_METRIC_TITLES = ("Stations", "Operators", "Longest cycle", "Efficiency", "Moves")


def print_json(result: Result) -> None:
    """Print a result as JSON in ASCII, which reads the same in whatever encoding the other end of a pipe assumes."""
    print(result.model_dump_json(indent=2, ensure_ascii=True))


def print_result(line: Line, result: Result) -> None:
    """Print a result's balance and its moved tasks, if it has any, and then a line with the value and the outcome."""
    console = _make_console()
    if result.balance:
        _print_balance(console, line, result.balance)
        _print_moves(console, result.balance, result.moves or [])
    headline: str = result.objective
    if result.value is not None:
        headline += f" = {briefly_at_least(result.value)}"
    console.print(printable(f"{headline} ({result.outcome}, {result.seconds:.2f} s). {result.message}"))


def print_sweep(cap_name: str, answers: Mapping[Number, Result | InvalidInput]) -> None:
    """Print a table with a row for each value that a cap was given, from the result or the refusal for that value."""
    table = _start_table(cap_name, *_SWEEP_METRIC_TITLES)
    table.add_column("Outcome", overflow="fold")
    for value, answer in answers.items():
        table.add_row(str(value), *_sweep_cells(answer))
    _make_console().print(table)


def _sweep_cells(answer: Result | InvalidInput) -> list[str]:
    """Return the metrics and the outcome for one row of a sweep. Without a balance, only the reason is filled in."""
    no_metrics = [""] * len(_SWEEP_METRIC_TITLES)
    if isinstance(answer, InvalidInput):
        return [*no_metrics, printable(f"refused: {answer}")]
    if not answer.balance:
        return [*no_metrics, printable(answer.message)]

    metrics = answer.balance.metrics
    move_count = "" if answer.moves is None else str(len(answer.moves))
    outcome: str = answer.outcome
    if answer.gap:
        outcome += f", within {answer.gap:.2%}"
    return [
        str(metrics.stations),
        str(metrics.operators),
        briefly_at_least(metrics.max_load),
        f"{metrics.efficiency:.1%}",
        move_count,
        outcome,
    ]


def _print_balance(console: Console, line: Line, balance: Balance) -> None:
    """Print a balance's table of stations or operators, followed by its main metrics."""
    bar_character = "█" if console.encoding.startswith("utf") else "#"
    if balance.has_schedule:
        console.print(_schedule_table(line, balance, bar_character))
    else:
        console.print(_station_table(line, balance, bar_character))
    metrics = balance.metrics
    console.print(
        f"\nCycle time {briefly_at_least(balance.cycle_time)}, efficiency {metrics.efficiency:.1%}, "
        f"smoothness index {metrics.smoothness_index:.4g}."
    )


def _print_moves(console: Console, balance: Balance, moves: list[Move]) -> None:
    """Print a line for each task that leaves its current station, or that has none because it is new."""
    # Inserting stations renumbers the line, so the station that a task leaves is then marked as today's number.
    prefix = "today's " if Insertion.from_balance(balance) else ""
    for move in moves:
        origin = f"{prefix}{move.from_station}" if move.from_station else "new"
        console.print(printable(f"Move {move.task}: {origin} -> {move.to_station}"))


def _station_table(line: Line, balance: Balance, bar_character: str) -> Table:
    """Make a table with a row for each station, whose bar shows how much of the cycle time the station uses."""
    unit = _unit_suffix(line)
    optional_columns = station_details(balance)
    table = _start_table("Station", f"Load{unit}", f"Idle{unit}")
    table.add_column(no_wrap=True)  # The bars have no title.
    for title in ("Tasks", *optional_columns):
        table.add_column(printable(title), overflow="fold")

    cycle_time = balance.cycle_time or 1  # It is zero if no task takes any time.
    for index, station in enumerate(balance.stations):
        bar = bar_character * round(_BAR_WIDTH * station.cycle / cycle_time)
        tasks = printable(", ".join(station.tasks))
        optional_cells = [_format_cell(column[index]) for column in optional_columns.values()]
        table.add_row(
            str(station.number), briefly_at_least(station.load), f"{station.idle:.10g}", bar, tasks, *optional_cells
        )
    return table


def _schedule_table(line: Line, balance: Balance, bar_character: str) -> Table:
    """Make a table with a row for each operator, for a line on which several operators work in one station at once."""
    table = _start_table("Station", "Operator", f"Load{_unit_suffix(line)}")
    table.add_column(no_wrap=True)  # The bars have no title.
    table.add_column("Tasks, each with its start", overflow="fold")

    for station in balance.stations:
        station_label = printable(f"{station.number} {station.name or ''}".strip())
        if not station.schedule:
            table.add_row(station_label)
            continue
        for number, operator in enumerate(station.schedule, start=1):
            table.add_row(
                station_label if number == 1 else "",
                operator.side or str(number),
                briefly_at_least(operator.load),
                _timeline(operator, balance.cycle_time, bar_character),
                printable(", ".join(f"{task.id} @{task.start:.6g}" for task in operator.tasks)),
            )
    return table


def _timeline(operator: OperatorSchedule, cycle_time: Number, bar_character: str) -> str:
    """Draw an operator's cycle up to the end of their last task, as a bar with a dot wherever they wait.

    Each character stands for an equal slice of the cycle time, and shows what happens in the middle of that slice.
    """
    last_task = operator.tasks[-1]
    timeline = ""
    for position in range(_BAR_WIDTH):
        moment = (position + 0.5) * cycle_time / _BAR_WIDTH
        if moment >= last_task.end:
            break
        is_working = any(task.start <= moment < task.end for task in operator.tasks)
        timeline += bar_character if is_working else "."
    return timeline


def _make_console() -> Console:
    """Return a console that prints text literally, without reading markup or emoji codes in it."""
    width = None if sys.stdout.isatty() else _REDIRECTED_WIDTH
    return Console(markup=False, emoji=False, highlight=False, width=width)


def _start_table(*number_titles: str) -> Table:
    """Return a table without borders that begins with a right-aligned column for each of these titles."""
    table = Table(box=SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for title in number_titles:
        table.add_column(title, justify="right", no_wrap=True)
    return table


def _unit_suffix(line: Line) -> str:
    """Return the line's time unit in brackets, to follow a column's title, or nothing if the line names no unit."""
    return f" ({printable(line.time_unit)})" if line.time_unit else ""


def _format_cell(cell: Cell) -> str:
    """Return the text for a table cell that holds a number, text or nothing."""
    if isinstance(cell, int | float):
        return briefly_at_least(cell, digits=6)
    return printable(cell or "")
