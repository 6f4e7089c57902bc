"""`linebalance solve`: its flags. They load nothing slow, since `--help` needs them."""

from pathlib import Path
from typing import Annotated, Any

import typer

from app.cli.failing import fail

_OUTPUTS = (".csv", ".xlsx", ".svg", ".html", ".json")


def solve(
    file: Annotated[
        list[Path],
        typer.Argument(
            help="CSV, TSV, XLSX, XLS, ODS, .alb, .IN2 or JSON; - for standard input. Several tables make one line."
        ),
    ],
    cycle_time: Annotated[float | None, typer.Option(help="The cap on every station's load.")] = None,
    stations: Annotated[str | None, typer.Option(help="A count, or a range such as 5-8 for efficiency.")] = None,
    objective: Annotated[str | None, typer.Option(help="Left out, it follows from the other flags.")] = None,
    method: str = "auto",
    time_limit: Annotated[float, typer.Option(help="Seconds. Ctrl-C stops sooner and keeps the best.")] = 10,
    seed: int = 0,
    threads: int | None = None,
    max_moves: Annotated[int | None, typer.Option(help="Tasks that may leave their current station.")] = None,
    peak_time: Annotated[float | None, typer.Option(help="The cap on any one model's load.")] = None,
    layout: Annotated[str | None, typer.Option(help="straight, u or two_sided.")] = None,
    max_operators: Annotated[int | None, typer.Option(help="The most who work on one unit at once.")] = None,
    parallel: Annotated[int | None, typer.Option(help="The most copies of one station.")] = None,
    only_long_tasks: Annotated[
        bool, typer.Option("--only-long-tasks", help="Just the copies that a station's longest task needs.")
    ] = False,
    operators: Annotated[int | None, typer.Option(help="The cap on the people on the whole line.")] = None,
    limit: Annotated[list[str] | None, typer.Option(metavar="NAME=AMOUNT", help="A cap on a station's uses.")] = None,
    max_equipment: Annotated[int | None, typer.Option(help="The most kinds of equipment in a station.")] = None,
    max_overrun_probability: Annotated[float | None, typer.Option(help="The cap on each station's risk.")] = None,
    option: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help="An option of the method.")] = None,
    read: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help="How to read the file.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result object.")] = False,
    out: Annotated[Path | None, typer.Option(help=f"Also write a file: {', '.join(_OUTPUTS)}.")] = None,
) -> None:
    """Balance the line in a file. Exits with 1 if there is no balance, and with 2 on bad input."""
    from app.cli.solving_files import solve_file

    fields: dict[str, Any] = {"cycle_time": cycle_time, "stations": stations, "objective": objective, "method": method}
    fields |= {"time_limit": time_limit, "seed": seed, "threads": threads}
    fields |= {"max_moves": max_moves, "peak_time": peak_time, "layout": layout, "operators": operators}
    fields |= {"max_operators": max_operators}
    fields |= {"max_equipment": max_equipment, "max_overrun_probability": max_overrun_probability}
    if parallel is not None:
        fields["parallel"] = {"max": parallel, "only_long_tasks": only_long_tasks}
    elif only_long_tasks:
        fail("--only-long-tasks needs --parallel")
    if out and (out.suffix.lower() not in _OUTPUTS or not out.parent.is_dir()):
        fail(f"--out must be in a folder that exists, and end in one of {', '.join(_OUTPUTS)}")
    if out and out.resolve() in map(Path.resolve, file):
        fail("--out would overwrite the input file")
    solve_file(
        file, fields | {"options": dict(_pairs(option)), "limits": dict(_pairs(limit))}, _pairs(read), out, as_json
    )


def _pairs(settings: list[str] | None) -> list[tuple[str, str]]:
    for setting in settings or ():
        if "=" not in setting:
            fail(f"'{setting}' is not of the form NAME=VALUE")
    return [(name.strip(), value) for name, _, value in (setting.partition("=") for setting in settings or ())]
