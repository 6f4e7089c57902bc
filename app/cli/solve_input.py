"""This module turns the files and flags of `linebalance solve` into a line and the fields of a request.

`flags` is a dictionary of what the user typed, keyed by the fields of `Request`. A flag that was left out is None or
missing. A file may suggest fields too, such as a cycle time. A cap is a limit on the balance: its cycle time, its
stations or its operators.

Where the reader is in doubt about a file, it asks a question. Each choice of answer is a set of reading options, which
the user gives with `--read NAME=VALUE`. Everything here prints to stderr, so that stdout holds only the result.
"""

import json
import os
import shlex
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, get_args

import balancing
from app.cli.errors import fail, printable
from app.cli.services import load_settings
from balancing import InvalidInput, Limits, Question, ReadOptions, Unreadable
from balancing.formats.cells.headers import Factor
from balancing.formats.reading.options import Imported
from balancing.formats.reading.questions import Choice
from balancing.model.summary import line_warnings

_CAP_FIELDS = ("cycle_time", "demand", "stations", "operators")
_CAP_FLAGS_HINT = "The flags are --cycle-time, --demand with --available-time, --stations and --operators."


class SolveInput(NamedTuple):
    """Everything that a solve needs from the files, the flags and the environment."""

    imported: Imported  # the line, with the reader's warnings and questions
    request_fields: dict[str, Any]  # not yet validated as a `Request`
    limits: Limits  # on the size of the line and the request


def read_input(files: list[Path], flags: dict[str, Any], read_options: list[tuple[str, str]]) -> SolveInput:
    """Read the line from its files, and combine the flags with what the files suggest into the fields of a request.

    `read_options` holds the name and the value of each `--read` flag.
    """
    limits = _load_limits()
    layout = flags["layout"] or "straight"
    options = ReadOptions.from_pairs([*read_options, ("layout", layout)])
    imported = _import_line(files, options, limits)

    fields = dict(flags)
    fields["stations"] = _parse_stations(flags["stations"])
    fields["options"] = {name: _parse_value(text) for name, text in flags["options"].items()}
    fields["limits"] = {name: _parse_value(text) for name, text in flags["limits"].items()}
    fields.update(_fields_from_file(imported, flags))
    return SolveInput(imported, fields, limits)


@contextmanager
def reporting_input_errors() -> Iterator[None]:
    """End the command with a clear message if the block meets bad input, or a file that cannot be read or written."""
    try:
        yield
    except Unreadable as error:
        fail(*error.faults, hints=_format_questions(error.questions))
    except InvalidInput as error:
        # The library's message names the request's fields, so the hint adds the flags that set them.
        lacks_a_cap = any(fault.code == "missing_field" and "cycle_time" in fault.detail for fault in error.faults)
        fail(*error.faults, hints=[_CAP_FLAGS_HINT] if lacks_a_cap else [])
    except OSError as error:
        fail(f"{error.filename}: {error.strerror}")


def print_warnings(warnings: list[str], imported: Imported) -> None:
    """Print the warnings, except those that repeat a question, since questions are printed as the files are read."""
    question_texts = {question.detail for question in imported.questions}
    for warning in warnings:
        if warning not in question_texts:
            print(f"warning: {printable(warning)}", file=sys.stderr)


def _load_limits() -> Limits:
    """Return the limits on the size of the input, which `LINEBALANCE_MAX_*` variables may change.

    Loading the settings takes longer than solving a small line, so it is skipped if no such variable is set.
    """
    if any(name.upper().startswith("LINEBALANCE_MAX_") for name in os.environ):
        return load_settings().limits
    return Limits()


def _import_line(files: list[Path], options: ReadOptions, limits: Limits) -> Imported:
    """Read one line from the files, of which `-` is standard input. Print how they were read, and any questions."""
    named_contents: list[tuple[str | None, bytes]] = []
    for file in files:
        if str(file) == "-":
            named_contents.append((None, sys.stdin.buffer.read()))
        else:
            named_contents.append((file.name, file.read_bytes()))
    imported = balancing.read_files(named_contents, options, limits)
    imported.warnings += line_warnings(imported.line, options.layout)

    is_table = bool(imported.reading.columns)
    if is_table:
        print(printable(_describe_reading(imported)), file=sys.stderr)
    for text in _format_questions(imported.questions):
        print(printable(text), file=sys.stderr)
    return imported


def _describe_reading(imported: Imported) -> str:
    """Return a summary of how a table was read: which columns and sheets gave what, and which columns went unused."""
    reading = imported.reading
    sources = []
    for role, columns in reading.columns.items():
        if role == "time":
            sources.append(f"time from {reading.recipe}")
        elif role not in get_args(Factor):  # The recipe for the time already names its factors, such as a quantity.
            sources.append(f"{role} from {', '.join(columns)}")
    for sheet, content in reading.side_sheets.items():
        sources.append(f"{content} from {sheet}")

    summary = f"Read {len(imported.line.tasks)} tasks"
    if reading.sheet:
        summary += f" from {reading.sheet}"
    summary += f": {'; '.join(sources)}."
    if reading.ignored_columns:
        summary += f" Kept as attributes: {', '.join(reading.ignored_columns)}."
    return summary


def _format_questions(questions: list[Question]) -> Iterator[str]:
    """Yield a line for each question, followed by a line for each of its choices with the flags that make it."""
    for question in questions:
        yield f"question: {question.detail}"
        for choice in question.choices:
            yield f"  {choice.label}:  {_flags_for_choice(choice)}"


def _flags_for_choice(choice: Choice) -> str:
    """Return the `--read` flags that the user adds to the same command in order to make this choice."""
    flags = []
    for name, setting in choice.options.items():
        values = setting if isinstance(setting, list) else [setting]
        for value in values:
            value_on_one_line = " ".join(str(value).split())
            argument = _quote_for_shell(f"{name}={value_on_one_line}")
            flags.append(f"--read {argument}")
    return " ".join(flags)


def _quote_for_shell(argument: str) -> str:
    """Quote an argument so that it can be pasted into this platform's shell."""
    if sys.platform == "win32":
        return subprocess.list2cmdline([argument])
    return shlex.quote(argument)


def _fields_from_file(imported: Imported, flags: dict[str, Any]) -> dict[str, Any]:
    """Return the fields that the file adds to the request, together with the layout, which a flag may override.

    The file's suggestions apply only if no flag sets a cap. The layout of an .alb benchmark file applies even then,
    because a two-sided benchmark is of no use as any other kind of line.
    """
    if not any(flags.get(name) is not None for name in _CAP_FIELDS):
        fields = _suggested_fields(imported, flags)
    elif imported.reading.format == "alb":
        fields = {"layout": imported.suggested.layout}
    else:
        fields = {}

    # Parallel stations are taken from the file only if no flag sets them or might conflict with them.
    if flags.get("parallel") or flags["objective"] or flags["method"] != "auto" or flags["max_operators"]:
        fields.pop("parallel", None)
    fields["layout"] = flags["layout"] or fields.get("layout") or "straight"
    return fields


def _suggested_fields(imported: Imported, flags: dict[str, Any]) -> dict[str, Any]:
    """Return the fields that the file suggests, for a command whose flags set no cap.

    A running line is one whose tasks have current stations. If it has no roster of people, and the file gives neither
    a cycle time nor a number of stations, it keeps its number of stations. If the file gives it a cycle time and the
    user chose no objective, print a note on how to rebalance it.
    """
    fields = imported.suggested.model_dump(exclude_none=True)
    current_stations = imported.line.current_stations()
    if not current_stations:
        return fields
    if "cycle_time" in fields:
        if not flags["objective"]:
            print("note: to move few tasks, as the page would suggest, add --objective rebalance", file=sys.stderr)
    elif "stations" not in fields and not imported.line.roster:
        fields["stations"] = max(current_stations.values())
    return fields


def _parse_stations(text: str | None) -> Any:
    """Turn the text of `--stations` into a count or a range, such as 5 or 5-8. The request validates it later."""
    if not text:
        return text
    minimum, _, maximum = text.partition("-")
    if minimum and maximum:
        return {"min": _parse_value(minimum), "max": _parse_value(maximum)}
    return _parse_value(text)


def _parse_value(text: str) -> Any:
    """Read a flag's value as JSON, such as a number or a list, or return it as text if it is not JSON."""
    try:
        return json.loads(text)
    except ValueError:
        return text
