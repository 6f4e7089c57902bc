"""This module declares the flags of `linebalance solve`, and checks that they go together.

Even `--help` imports this module, so anything that is slow to load is imported only once the command runs.
"""

from pathlib import Path
from typing import Annotated, Any

import typer

from app.cli.errors import fail

_OUTPUT_SUFFIXES = (".csv", ".xlsx", ".svg", ".html", ".json")
# These two lists are spelt out because the library is slow to load. A test checks that they match the library's.
OBJECTIVES = (
    "min_stations, min_cycle_time, smoothness, mad, lexicographic, equal_piles, efficiency, mixed_model, rebalance, "
    "min_operators"
)
METHODS = "auto, probabilistic, branch_and_bound, milp, leveling, lb_albp, epal, rpw, hoffmann"


def solve(
    file: Annotated[
        list[Path],
        typer.Argument(
            help="CSV, TSV, XLSX, XLS, ODS, .alb, .IN2 or JSON; - for standard input. Several tables make one line.",
        ),
    ],
    cycle_time: Annotated[float | None, typer.Option(help="The cap on every station's load.")] = None,
    demand: Annotated[float | None, typer.Option(help="Units to make, in place of a cycle time.")] = None,
    available_time: Annotated[float | None, typer.Option(help="The time for that demand, in the line's unit.")] = None,
    efficiency: Annotated[float | None, typer.Option(help="The share of that time that the line runs.")] = None,
    stations: Annotated[str | None, typer.Option(help="A count, or a range such as 5-8 for efficiency.")] = None,
    objective: Annotated[
        str | None, typer.Option(help=f"{OBJECTIVES}. Left out, it follows from the other flags.")
    ] = None,
    method: Annotated[str, typer.Option(help=f"{METHODS}.")] = "auto",
    sweep: Annotated[
        str | None,
        typer.Option(
            metavar="NAME=VALUES",
            help="Solve for each, and print a table: stations=5-8, operators=4,6 or cycle_time=50-70:5.",
        ),
    ] = None,
    time_limit: Annotated[float, typer.Option(help="Seconds. Ctrl-C stops sooner and keeps the best.")] = 10,
    seed: int = 0,
    threads: int | None = None,
    max_moves: Annotated[int | None, typer.Option(help="Tasks that may leave their current station.")] = None,
    insert_stations: Annotated[
        bool, typer.Option("--insert-stations", help="For rebalance: a new station may go anywhere.")
    ] = False,
    peak_time: Annotated[float | None, typer.Option(help="The cap on any one model's load.")] = None,
    layout: Annotated[str | None, typer.Option(help="straight, u or two_sided.")] = None,
    max_operators: Annotated[int | None, typer.Option(help="The most who work on one unit at once.")] = None,
    parallel: Annotated[int | None, typer.Option(help="The most copies of one station.")] = None,
    only_long_tasks: Annotated[
        bool,
        typer.Option("--only-long-tasks", help="Just the copies that a station's longest task needs."),
    ] = False,
    operators: Annotated[int | None, typer.Option(help="The cap on the people on the whole line.")] = None,
    limit: Annotated[list[str] | None, typer.Option(metavar="NAME=AMOUNT", help="A cap on a station's uses.")] = None,
    max_equipment: Annotated[int | None, typer.Option(help="The most kinds of equipment in a station.")] = None,
    max_overrun_probability: Annotated[float | None, typer.Option(help="The cap on each station's risk.")] = None,
    option: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help="An option of the method.")] = None,
    read: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help="How to read the file.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result object.")] = False,
    out: Annotated[Path | None, typer.Option(help=f"Also write a file: {', '.join(_OUTPUT_SUFFIXES)}.")] = None,
) -> None:
    """Balance the line in a file. Exits with 1 if there is no balance, and with 2 on bad input.

    With no cap given, it takes the file's cycle time or station count, or else
    today's stations. The page differs in two ways: it rebalances a running line
    that has a cycle time, and it guesses a count for a line that has neither.
    """
    from app.cli.solve_command import solve_files
    from app.cli.sweep import sweep_files

    # The keys are the names of the request's fields.
    flags: dict[str, Any] = {
        "cycle_time": cycle_time,
        "stations": stations,
        "objective": objective,
        "method": method,
        "time_limit": time_limit,
        "seed": seed,
        "threads": threads,
        "max_moves": max_moves,
        "peak_time": peak_time,
        "layout": layout,
        "operators": operators,
        "max_operators": max_operators,
        "insert_stations": insert_stations,
        "max_equipment": max_equipment,
        "max_overrun_probability": max_overrun_probability,
    }
    if any(value is not None for value in (demand, available_time, efficiency)):
        if demand is None or available_time is None:
            fail("--demand and --available-time go together, and --efficiency needs both")
        flags["demand"] = {"units": demand, "available_time": available_time, "efficiency": efficiency}
    if sweep and out:
        fail("--out writes one balance, so it does not go with --sweep; use --json")
    if parallel is not None:
        flags["parallel"] = {"max": parallel, "only_long_tasks": only_long_tasks}
    elif only_long_tasks:
        fail("--only-long-tasks needs --parallel")
    if out:
        _check_output_path(out, input_files=file)
    flags["options"] = dict(_split_pairs(option))
    flags["limits"] = dict(_split_pairs(limit))
    read_options = _split_pairs(read)

    if sweep:
        sweep_files(file, flags, read_options, _split_pair(sweep), as_json)
    else:
        solve_files(file, flags, read_options, out, as_json)


def _check_output_path(out: Path, input_files: list[Path]) -> None:
    """End the command with an error if `--out` has an unknown suffix, lies in no folder, or names an input file."""
    if out.suffix.lower() not in _OUTPUT_SUFFIXES or not out.parent.is_dir():
        fail(f"--out must be in a folder that exists, and end in one of {', '.join(_OUTPUT_SUFFIXES)}")
    if any(out.resolve() == file.resolve() for file in input_files):
        fail("--out would overwrite the input file")


def _split_pairs(arguments: list[str] | None) -> list[tuple[str, str]]:
    """Split each NAME=VALUE argument of a repeatable flag. `arguments` is None if the flag was not given."""
    return [_split_pair(argument) for argument in arguments or ()]


def _split_pair(argument: str) -> tuple[str, str]:
    """Split NAME=VALUE at its first equals sign, or end the command with an error if it has none."""
    if "=" not in argument:
        fail(f"'{argument}' is not of the form NAME=VALUE")
    name, _, value = argument.partition("=")
    return name.strip(), value
