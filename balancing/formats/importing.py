"""Reading a line from a file of any supported format, which is told from the content."""

import re
from pathlib import PureWindowsPath

from balancing.formats.reading import benchmark_files
from balancing.formats.reading.files.delimited import read_delimited
from balancing.formats.reading.files.text import decode
from balancing.formats.reading.files.workbooks import read_workbook, workbook_format
from balancing.formats.reading.options import Imported, Reading, ReadOptions, unreadable
from balancing.formats.reading.tables.building import read_tables
from balancing.model.limits import DEFAULT_LIMITS, Limits
from balancing.model.parsing import load_json, printable
from balancing.model.validation import parse_line


def read_line(
    content: bytes, options: ReadOptions | None = None, limits: Limits = DEFAULT_LIMITS, *, filename: str | None = None
) -> Imported:
    """Read CSV, TSV, XLSX, XLS, ODS, `.alb`, `.IN2` or JSON, or raise `InvalidInput`.

    `filename` only names a line that has no name of its own.
    """
    options = options or ReadOptions()
    imported = _read(content, options, limits)
    if imported.reading.format in ("json", "alb", "in2"):
        for option in options.model_dump(exclude_defaults=True).keys() - {"name", "time_unit", "encoding", "layout"}:
            raise unreadable(
                "unsupported_option", f"{option} is for tables, and this is a {imported.reading.format} file"
            )
        if options.time_unit:
            imported.line = imported.line.model_copy(update={"time_unit": options.time_unit})
    stem = printable(PureWindowsPath(filename or "").stem).replace("\0", "")
    imported.line = imported.line.model_copy(update={"name": options.name or imported.line.name or stem or None})
    imported.reading.time_unit = imported.line.time_unit
    return imported


def _read(content: bytes, options: ReadOptions, limits: Limits) -> Imported:
    if kind := workbook_format(content, limits):
        sheets = read_workbook(content)
        return read_tables(sheets, Reading(format=kind, sheets=[sheet.name or "" for sheet in sheets]), options, limits)
    text, encoding, warnings = decode(content, options.encoding)
    if not text.strip():
        raise unreadable("empty_file", "the file is empty")
    if re.match(r"\s*(\{|\[\s*[\[{\]])", text):
        imported = Imported(parse_line(load_json(text), limits, options.layout), Reading(format="json"))
    elif benchmark_files.is_alb(text):
        imported = benchmark_files.read_alb(text, limits)
    elif benchmark_files.is_in2(text):
        imported = benchmark_files.read_in2(text, limits)
    else:
        sheet = read_delimited(text, options)
        imported = read_tables([sheet], Reading(format="csv", delimiter=sheet.delimiter), options, limits)
    imported.reading.encoding = encoding
    if imported.reading.format in ("csv", "json"):  # the others hold only numbers
        imported.warnings[:0] = warnings
    return imported
