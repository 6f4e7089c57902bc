"""`linebalance solve`: a file in, a balance out, without a server."""

import json
import signal
import sys
import threading
from pathlib import Path
from typing import Annotated, Any

import typer

import balancing
from app.cli.display import print_result, progress_bar
from app.cli.failing import NO_BALANCE, fail, harmless
from app.cli.services import load_settings
from balancing import InvalidInput, Limits, Line, ReadOptions, Request, Result
from balancing.formats.reading.options import Imported
from balancing.model.parsing import parse_as
from balancing.model.summary import line_warnings
from balancing.planning.resolving import make_plan

_OUTPUTS = (".csv", ".xlsx", ".svg", ".html", ".json")


def solve(
    file: Annotated[Path, typer.Argument(help="CSV, TSV, XLSX, XLS, ODS, .alb, .IN2 or JSON; - for standard input.")],
    cycle_time: Annotated[float | None, typer.Option(help="The cap on every station's load.")] = None,
    stations: Annotated[str | None, typer.Option(help="A count, or a range such as 5-8 for efficiency.")] = None,
    objective: Annotated[str | None, typer.Option(help="Left out, it follows from the other flags.")] = None,
    method: str = "auto",
    time_limit: Annotated[float, typer.Option(help="Seconds. Ctrl-C stops sooner and keeps the best.")] = 10,
    seed: int = 0,
    threads: int | None = None,
    max_moves: Annotated[int | None, typer.Option(help="Tasks that may leave their current station.")] = None,
    peak_time: Annotated[float | None, typer.Option(help="The cap on any one model's load.")] = None,
    option: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help="An option of the method.")] = None,
    read: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help="How to read the file.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result object.")] = False,
    out: Annotated[Path | None, typer.Option(help=f"Also write a file: {', '.join(_OUTPUTS)}.")] = None,
) -> None:
    """Balance the line in a file. Exits with 1 if there is no balance, and with 2 on bad input."""
    limits = load_settings().limits
    if out and (out.suffix.lower() not in _OUTPUTS or not out.parent.is_dir()):
        fail(f"--out must be in a folder that exists, and end in one of {', '.join(_OUTPUTS)}")
    if out and out.resolve() == file.resolve():
        fail("--out would overwrite the input file")
    try:
        imported = _import(file, ReadOptions.from_pairs(_pairs(read)), limits)
        fields = {"cycle_time": cycle_time, "stations": _stations(stations)}
        if cycle_time is None and stations is None:
            fields = imported.suggested.model_dump()
        fields |= {"objective": objective, "method": method, "time_limit": time_limit, "seed": seed}
        fields |= {"threads": threads, "max_moves": max_moves, "peak_time": peak_time}
        request = parse_as(Request, fields | {"options": {name: _value(text) for name, text in _pairs(option)}})
        result = _solve(imported.line, request, limits)
        result.warnings[:0] = imported.warnings
        for warning in result.warnings:
            print(f"warning: {harmless(warning)}", file=sys.stderr)
        print(result.model_dump_json(indent=2)) if as_json else print_result(imported.line, result)
        if out:
            _write(out, imported.line, result)
    except InvalidInput as error:
        fail(*error.faults)
    except OSError as error:
        fail(f"{error.filename}: {error.strerror}")
    if result.balance is None:
        raise typer.Exit(NO_BALANCE)


def _pairs(settings: list[str] | None) -> list[tuple[str, str]]:
    for setting in settings or ():
        if "=" not in setting:
            fail(f"'{setting}' is not of the form NAME=VALUE")
    return [(name.strip(), value) for name, _, value in (setting.partition("=") for setting in settings or ())]


def _value(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        return text


def _stations(text: str | None) -> Any:
    least, _, most = (text or "").partition("-")
    return {"min": _value(least), "max": _value(most)} if least and most else text and _value(text)


def _import(file: Path, options: ReadOptions, limits: Limits) -> Imported:
    is_piped = str(file) == "-"
    content = sys.stdin.buffer.read() if is_piped else file.read_bytes()
    imported = balancing.read_line(content, options, limits, filename=None if is_piped else file.name)
    imported.warnings += line_warnings(imported.line)
    if (reading := imported.reading).columns:
        roles = "; ".join(f"{role} from {', '.join(columns)}" for role, columns in reading.columns.items())
        sheet = f" from the sheet {reading.sheet}" if reading.sheet else ""
        ignored = f" Ignored: {', '.join(reading.ignored_columns)}." if reading.ignored_columns else ""
        print(harmless(f"Read {len(imported.line.tasks)} tasks{sheet}: {roles}.{ignored}"), file=sys.stderr)
    return imported


def _solve(line: Line, request: Request, limits: Limits) -> Result:
    make_plan(line, request, limits)  # so that a refusal need not wait for the solvers to load
    stop = threading.Event()
    with progress_bar(float(request.time_limit)) as bar:
        from balancing.solving.solve import warm

        warm("auto")
        warm(request.method)
        bar.begin()
        handler = signal.signal(signal.SIGINT, lambda *_: stop.set())
        try:
            return balancing.solve(line, request, on_progress=bar.show, stop=stop, limits=limits)
        finally:
            signal.signal(signal.SIGINT, handler)


def _write(out: Path, line: Line, result: Result) -> None:
    kind: Any = out.suffix.lower()[1:]
    if kind == "json":
        out.write_text(result.model_dump_json(indent=2), encoding="utf-8")
    elif result.balance:
        out.write_bytes(balancing.export(line, result.balance, kind))
