"""`linebalance solve`: a file in, a balance out, without a server."""

import json
import os
import signal
import sys
import threading
from pathlib import Path
from typing import Any

import typer

import balancing
from app.cli.display import print_json, print_result, progress_bar
from app.cli.failing import NO_BALANCE, fail, harmless
from app.cli.services import load_settings
from balancing import InvalidInput, Limits, Line, ReadOptions, Request, Result
from balancing.formats.reading.options import Imported
from balancing.model.parsing import parse_as
from balancing.model.summary import line_warnings
from balancing.planning.resolving import make_plan
from balancing.solving.hurrying import prepare_for, solved_at_once


def solve_file(file: Path, flags: dict[str, Any], read: list[tuple[str, str]], out: Path | None, as_json: bool) -> None:
    limits = _limits()
    try:
        imported = _import(file, ReadOptions.from_pairs([*read, ("layout", flags["layout"] or "straight")]), limits)
        fields = flags | {"stations": _stations(flags["stations"])}
        for field in ("options", "limits"):
            fields[field] = {name: _value(text) for name, text in flags[field].items()}
        if all(flags[cap] is None for cap in ("cycle_time", "stations", "operators")):
            fields |= imported.suggested.model_dump()
        fields["layout"] = flags["layout"] or imported.suggested.layout or "straight"
        request = parse_as(Request, fields)
        result = _solve(imported.line, request, limits)
        result.warnings = list(dict.fromkeys(imported.warnings + result.warnings))
        for warning in result.warnings:
            print(f"warning: {harmless(warning)}", file=sys.stderr)
        print_json(result) if as_json else print_result(imported.line, result)
        if out:
            _write(out, imported.line, result)
    except InvalidInput as error:
        fail(*error.faults)
    except OSError as error:
        fail(f"{error.filename}: {error.strerror}")
    if result.balance is None:
        raise typer.Exit(NO_BALANCE)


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
    imported.warnings += line_warnings(imported.line, options.layout)
    if (reading := imported.reading).columns:
        roles = "; ".join(f"{role} from {', '.join(columns)}" for role, columns in reading.columns.items())
        sheet = f" from the sheet {reading.sheet}" if reading.sheet else ""
        ignored = f" Ignored: {', '.join(reading.ignored_columns)}." if reading.ignored_columns else ""
        print(harmless(f"Read {len(imported.line.tasks)} tasks{sheet}: {roles}.{ignored}"), file=sys.stderr)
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
