"""`linebalance solve`: a file in, a balance out, without a server."""

import json
import os
import signal
import sys
import threading
from pathlib import Path
from typing import Any, get_args

import typer

import balancing
from app.cli.display import print_json, print_result, progress_bar, question_lines
from app.cli.failing import NO_BALANCE, fail, harmless
from app.cli.services import load_settings
from balancing import InvalidInput, Limits, Line, ReadOptions, Request, Result, Unreadable
from balancing.formats.cells.headers import Factor
from balancing.formats.reading.options import Imported
from balancing.model.parsing import parse_as
from balancing.model.summary import line_warnings
from balancing.planning.resolving import make_plan
from balancing.solving.hurrying import prepare_for, solved_at_once


def solve_file(
    files: list[Path], flags: dict[str, Any], read: list[tuple[str, str]], out: Path | None, as_json: bool
) -> None:
    limits = _limits()
    try:
        imported = _import(files, ReadOptions.from_pairs([*read, ("layout", flags["layout"] or "straight")]), limits)
        fields = flags | {"stations": _stations(flags["stations"])}
        for field in ("options", "limits"):
            fields[field] = {name: _value(text) for name, text in flags[field].items()}
        request = parse_as(Request, fields | _suggested(imported, flags))
        result = _solve(imported.line, request, limits)
        result.warnings = list(dict.fromkeys(imported.warnings + result.warnings))
        for warning in result.warnings:
            if warning not in (question.detail for question in imported.questions):
                print(f"warning: {harmless(warning)}", file=sys.stderr)
        print_json(result) if as_json else print_result(imported.line, result)
        if out:
            _write(out, imported.line, result)
    except Unreadable as error:
        fail(*error.faults, after=question_lines(error.questions))
    except InvalidInput as error:
        fail(*error.faults)
    except OSError as error:
        fail(f"{error.filename}: {error.strerror}")
    if result.balance is None:
        raise typer.Exit(NO_BALANCE)


def _suggested(imported: Imported, flags: dict[str, Any]) -> dict[str, Any]:
    """What the file suggests, unless a flag sets a cap. A two-sided benchmark file is of no use as any other line."""
    fields = imported.suggested.model_dump(exclude_none=True)
    if any(flags[cap] is not None for cap in ("cycle_time", "stations", "operators")):
        fields = {"layout": fields.get("layout")} if imported.reading.format == "alb" else {}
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


def _solve(line: Line, request: Request, limits: Limits) -> Result:
    make_plan(line, request, limits)  # so that a refusal need not wait for the solvers to load
    stop = threading.Event()
    if result := solved_at_once(line, request, limits):
        return result
    with progress_bar(float(request.time_limit)) as bar:
        prepare_for(line, request)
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
