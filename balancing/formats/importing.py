"""Reading a line from files of any supported format, which is told from the content."""

import re
from collections.abc import Sequence
from pathlib import PureWindowsPath
from typing import NamedTuple

from balancing.formats.cells.sheets import Sheet
from balancing.formats.reading import benchmark_files
from balancing.formats.reading.files.budget import MOST_FILES, Budget, too_many_cells
from balancing.formats.reading.files.delimited import read_delimited
from balancing.formats.reading.files.json_tables import is_foreign, sheets_of
from balancing.formats.reading.files.text import decode
from balancing.formats.reading.files.workbooks import read_workbook, workbook_format
from balancing.formats.reading.options import Imported, Reading, ReadOptions, unreadable
from balancing.formats.reading.questions import Unreadable
from balancing.formats.reading.tables.building import read_tables
from balancing.model.faults import InvalidInput
from balancing.model.limits import DEFAULT_LIMITS, Limits, past_limit
from balancing.model.parsing import load_json, printable
from balancing.model.validation import parse_line

_FOR_ANY_FORMAT = {"name", "external_id", "revision", "time_unit", "encoding", "layout"}


class _Opened(NamedTuple):
    content: list[Sheet] | Imported  # tables, or a whole line
    reading: Reading
    warnings: list[str]


def read_line(
    content: bytes, options: ReadOptions | None = None, limits: Limits = DEFAULT_LIMITS, *, filename: str | None = None
) -> Imported:
    """Read CSV, TSV, XLSX, XLS, ODS, `.alb`, `.IN2` or JSON, or raise `Unreadable`, which is an `InvalidInput`.

    `filename` only names a line that has no name of its own.
    """
    return read_files([(filename, content)], options, limits)


def read_files(
    files: Sequence[tuple[str | None, bytes]], options: ReadOptions | None = None, limits: Limits = DEFAULT_LIMITS
) -> Imported:
    """The same for the names and contents of several files that make one line, such as times and arcs."""
    options, names = options or ReadOptions(), [_bare(name) for name, _ in files]
    try:
        imported, first = _read([content for _, content in files], names, options, limits)
    except InvalidInput as error:
        raise (error if isinstance(error, Unreadable) else Unreadable(error.faults)) from None
    name = options.name or imported.line.name or PureWindowsPath(names[first]).stem or None
    imported.line = imported.line.model_copy(
        update={"name": name} | options.model_dump(include={"external_id", "revision"}, exclude_none=True)
    )
    imported.reading.time_unit = imported.line.time_unit
    return imported


def _bare(filename: str | None) -> str:
    return printable(PureWindowsPath(filename or "").name).replace("\0", "")


def _read(contents: list[bytes], names: list[str], options: ReadOptions, limits: Limits) -> tuple[Imported, int]:
    """With the place of the file that has the tasks."""
    if faults := past_limit("files", len(contents), MOST_FILES):
        raise InvalidInput(faults)
    if not contents:
        raise unreadable("empty_file", "there is no file")
    budget, sheets, files = Budget(), list[Sheet](), list[_Opened]()
    labels = [
        name[:100] if name and names.count(name) == 1 else f"file {place}" for place, name in enumerate(names, start=1)
    ]
    for place, content in enumerate(contents):
        label = labels[place] if len(contents) > 1 else None
        try:
            files.append(opened := _open(content, options, limits, budget))
            if isinstance(opened.content, Imported):
                return _whole_line(opened.content, opened, options, is_alone=label is None), place
        except InvalidInput as error:
            raise InvalidInput(one.model_copy(update={"sheet": one.sheet or label}) for one in error.faults) from None
        for sheet in opened.content:
            sheet.file, sheet.name = place, ": ".join(filter(None, (label, sheet.name))) or None
        sheets += opened.content
    if budget.cells < 0:
        raise too_many_cells()
    imported = read_tables(
        sheets, Reading(format="csv", sheets=[one.name for one in sheets if one.name]), options, limits
    )
    first = next(sheet.file for sheet in sheets if sheet.name == imported.reading.sheet)
    imported.reading = imported.reading.model_copy(update=files[first].reading.model_dump(exclude_unset=True))
    imported.warnings[:0] = dict.fromkeys(warning for opened in files for warning in opened.warnings)
    return imported, first


def _open(content: bytes, options: ReadOptions, limits: Limits, budget: Budget) -> _Opened:
    if kind := workbook_format(content, limits, budget):
        return _Opened(read_workbook(content, budget), Reading(format=kind), [])
    text, encoding, warnings = decode(content, options.encoding)
    if not text.strip():
        raise unreadable("empty_file", "the file is empty")
    if re.match(r"\s*(\{|\[\s*[\[{\]])", text):
        data, reading = load_json(text), Reading(format="json", encoding=encoding)
        found = (
            budget.spend(sheets_of(data))
            if is_foreign(data)
            else Imported(parse_line(data, limits, options.layout), reading)
        )
        return _Opened(found, reading, warnings)
    for is_one, read in (
        (benchmark_files.is_alb, benchmark_files.read_alb),
        (benchmark_files.is_in2, benchmark_files.read_in2),
    ):
        if is_one(text):  # they hold only numbers, so their encoding does not matter
            imported = read(text, limits)
            return _Opened(imported, imported.reading.model_copy(update={"encoding": encoding}), [])
    sheet = read_delimited(text, options, budget)
    return _Opened([sheet], Reading(format="csv", encoding=encoding, delimiter=sheet.delimiter), warnings)


def _whole_line(imported: Imported, opened: _Opened, options: ReadOptions, is_alone: bool) -> Imported:
    kind = opened.reading.format
    if not is_alone:
        raise unreadable("unsupported_combination", f"a {kind} file is a whole line, so send it alone")
    for option in options.model_dump(exclude_defaults=True).keys() - _FOR_ANY_FORMAT:
        raise unreadable("unsupported_option", f"{option} is for tables, and this is a {kind} file")
    if options.time_unit:
        imported.line = imported.line.model_copy(update={"time_unit": options.time_unit})
    imported.reading, imported.warnings = opened.reading, opened.warnings + imported.warnings
    return imported
