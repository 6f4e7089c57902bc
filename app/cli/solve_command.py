"""`linebalance solve`: a file in, a balance out, without a server."""

import json
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, get_args

import typer

import balancing
from app.cli.display import print_json, print_result, progress_bar, question_lines
from app.cli.errors import NO_BALANCE, fail, harmless
from app.cli.services import load_settings
from balancing import InvalidInput, Limits, Line, ReadOptions, Request, Result, Unreadable
from balancing.formats.cells.headers import Factor
from balancing.formats.reading.options import Imported
from balancing.model.parsing import parse_as
from balancing.model.summary import line_warnings
from balancing.planning.resolution import make_plan
from balancing.solving.quick_start import prepare_command, prove_without_kernels

_CAP_FLAGS = "The flags are --cycle-time, --demand with --available-time, --stations and --operators."


def solve_file(
    files: list[Path], flags: dict[str, Any], read: list[tuple[str, str]], out: Path | None, as_json: bool
) -> None:
    with failing_clearly():
        imported, fields, limits = read_question(files, flags, read)
        result = solve_here(imported.line, parse_as(Request, fields), limits, threading.Event())
        result.warnings = list(dict.fromkeys(imported.warnings + result.warnings))
        print_warnings(result.warnings, imported)
        print_json(result) if as_json else print_result(imported.line, result)
        if out:
            _write(out, imported.line, result)
    if result.balance is None:
        raise typer.Exit(NO_BALANCE)


@contextmanager
def failing_clearly() -> Iterator[None]:
    try:
        yield
    except Unreadable as error:
        fail(*error.faults, after=question_lines(error.questions))
    except InvalidInput as error:
        is_capless = any(one.code == "missing_field" and "cycle_time" in one.detail for one in error.faults)
        fail(*error.faults, after=[_CAP_FLAGS] * is_capless)
    except OSError as error:
        fail(f"{error.filename}: {error.strerror}")


def read_question(
    files: list[Path], flags: dict[str, Any], read: list[tuple[str, str]]
) -> tuple[Imported, dict[str, Any], Limits]:
    """The line, and the request's fields as the flags and the file give them."""
    limits = _limits()
    imported = _import(files, ReadOptions.from_pairs([*read, ("layout", flags["layout"] or "straight")]), limits)
    fields = flags | {"stations": _stations(flags["stations"])}
    for field in ("options", "limits"):
        fields[field] = {name: _value(text) for name, text in flags[field].items()}
    return imported, fields | _suggested(imported, flags), limits


def print_warnings(warnings: list[str], imported: Imported) -> None:
    for warning in warnings:
        if warning not in (question.detail for question in imported.questions):
            print(f"warning: {harmless(warning)}", file=sys.stderr)


def _suggested(imported: Imported, flags: dict[str, Any]) -> dict[str, Any]:
    """What the file suggests, unless a flag sets a cap. A two-sided benchmark file is of no use as any other line."""
    fields, today = imported.suggested.model_dump(exclude_none=True), imported.line.current_stations()
    if any(flags.get(cap) is not None for cap in ("cycle_time", "demand", "stations", "operators")):
        fields = {"layout": fields.get("layout")} if imported.reading.format == "alb" else {}
    elif today and not imported.line.roster and not fields.keys() & {"cycle_time", "stations"}:
        fields["stations"] = max(today.values())
    elif today and "cycle_time" in fields and not flags["objective"]:
        print("note: to move few tasks, as the page would suggest, add --objective rebalance", file=sys.stderr)
    if flags.get("parallel") or flags["objective"] or flags["method"] != "auto" or flags["max_operators"]:
        fields.pop("parallel", None)
    return fields | {"layout": flags["layout"] or fields.get("layout") or "straight"}


def _value(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        return text


def _stations(text: str | None) -> Any:
    least, _, most = (text or "").partition("-")
    return {"min": _value(least), "max": _value(most)} if least and most else text and _value(text)


def _import(files: list[Path], options: ReadOptions, limits: Limits) -> Imported:
    contents = [
        (None, sys.stdin.buffer.read()) if str(file) == "-" else (file.name, file.read_bytes()) for file in files
    ]
    imported = balancing.read_files(contents, options, limits)
    imported.warnings += line_warnings(imported.line, options.layout)
    if (reading := imported.reading).columns:
        roles = {role: ", ".join(columns) for role, columns in reading.columns.items() if role not in get_args(Factor)}
        said = "; ".join(f"{role} from {reading.recipe if role == 'time' else words}" for role, words in roles.items())
        said += "".join(f"; {what} from {sheet}" for sheet, what in reading.side_sheets.items())
        sheet = f" from {reading.sheet}" if reading.sheet else ""
        kept = f" Kept as attributes: {', '.join(reading.ignored_columns)}." if reading.ignored_columns else ""
        print(harmless(f"Read {len(imported.line.tasks)} tasks{sheet}: {said}.{kept}"), file=sys.stderr)
    for text in question_lines(imported.questions):
        print(harmless(text), file=sys.stderr)
    return imported


def _limits() -> Limits:
    """The settings take longer to load than a small line to solve, so they are read only if one of them applies."""
    return (
        load_settings().limits if any(name.upper().startswith("LINEBALANCE_MAX_") for name in os.environ) else Limits()
    )


def solve_here(line: Line, request: Request, limits: Limits, stop: threading.Event) -> Result:
    """Ctrl-C sets `stop`."""
    plan = make_plan(line, request, limits)  # so that a refusal need not wait for the solvers to load
    if result := prove_without_kernels(plan, request):
        return result
    with progress_bar(float(request.time_limit)) as bar:
        prepare_command(plan)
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
