"""This module reads a line from files of any supported format. The format is detected from the content.

A file holds either a whole line (`.alb`, `.IN2` or Linebalance's own JSON) or tables (a workbook, delimited text or
another program's JSON). A whole line must come alone. The sheets of all other files are pooled and read together, so
that, for example, the times can be in one file and the arcs in another.
"""

import re
from collections.abc import Sequence
from pathlib import PureWindowsPath
from typing import NamedTuple

from balancing.formats.cells.sheets import Sheet
from balancing.formats.reading import benchmark_files
from balancing.formats.reading.files.budget import MAX_FILES, ImportBudget, too_many_cells_error
from balancing.formats.reading.files.delimited import read_delimited
from balancing.formats.reading.files.json_tables import is_foreign_json, sheets_from_json
from balancing.formats.reading.files.text import decode
from balancing.formats.reading.files.workbooks import detect_workbook_format, read_workbook
from balancing.formats.reading.options import Imported, Reading, ReadOptions, unreadable_error
from balancing.formats.reading.questions import Unreadable
from balancing.formats.reading.tables.building import read_tables
from balancing.model.faults import InvalidInput
from balancing.model.limits import DEFAULT_LIMITS, Limits, past_limit
from balancing.model.parsing import load_json, printable
from balancing.model.validation import parse_line

# All other options apply only to tables.
_OPTIONS_FOR_ANY_FORMAT = {"name", "external_id", "revision", "time_unit", "encoding", "layout"}
# This matches text that starts with `{`, `[{`, `[[` or `[]`, but not a table whose first header is `[id]`.
_JSON_START = re.compile(r"\s*(\{|\[\s*[\[{\]])")
_MAX_LABEL_LENGTH = 100


class _OpenedFile(NamedTuple):
    """This is a parsed file. Its `reading` holds only what was learnt so far, such as the format and the encoding."""

    content: list[Sheet] | Imported  # The file's tables, or its whole line.
    reading: Reading
    warnings: list[str]


def read_line(
    content: bytes, options: ReadOptions | None = None, limits: Limits = DEFAULT_LIMITS, *, filename: str | None = None
) -> Imported:
    """Read a line from the bytes of a CSV, TSV, XLSX, XLS, ODS, `.alb`, `.IN2` or JSON file.

    The result holds the `line`, a report on how it was read, and any warnings and questions. If the file is refused,
    raise `Unreadable`, which is an `InvalidInput`. `filename` is used only to name a line that has no name of its own.
    """
    return read_files([(filename, content)], options, limits)


def read_files(
    files: Sequence[tuple[str | None, bytes]], options: ReadOptions | None = None, limits: Limits = DEFAULT_LIMITS
) -> Imported:
    """Read one line from several files, such as a table of times and a table of arcs, or raise `Unreadable`.

    Each file is a pair of its name, which may be None, and its bytes. The formats and the result are as for
    `read_line`. A line that has no name of its own is named after the file with the tasks.
    """
    if options is None:
        options = ReadOptions()
    filenames = [_base_name(filename) for filename, _ in files]
    contents = [content for _, content in files]
    try:
        imported, task_file_index = _read_contents(contents, filenames, options, limits)
    except Unreadable as error:
        raise error from None
    except InvalidInput as error:
        raise Unreadable(error.faults) from None

    file_stem = PureWindowsPath(filenames[task_file_index]).stem
    changes = options.model_dump(include={"external_id", "revision"}, exclude_none=True)
    changes["name"] = options.name or imported.line.name or file_stem or None
    imported.line = imported.line.model_copy(update=changes)
    imported.reading.time_unit = imported.line.time_unit
    return imported


def _base_name(filename: str | None) -> str:
    """Return a file's name without its folders, safe to store and to quote. Windows paths accept both slashes."""
    return printable(PureWindowsPath(filename or "").name).replace("\0", "")


def _read_contents(
    contents: list[bytes], filenames: list[str], options: ReadOptions, limits: Limits
) -> tuple[Imported, int]:
    """Open every file and read the line. Return it with the index of the file that has the tasks."""
    if faults := past_limit("files", len(contents), MAX_FILES):
        raise InvalidInput(faults)
    if not contents:
        raise unreadable_error("empty_file", "there is no file")

    budget = ImportBudget()
    files = []
    sheets = []
    for file_index, content in enumerate(contents):
        label = _file_label(filenames, file_index)
        try:
            file = _open_file(content, options, limits, budget)
            if isinstance(file.content, Imported):
                _check_whole_line_request(file.reading.format, options, len(contents))
                return _finish_whole_line(file.content, file, options), file_index
        except InvalidInput as error:
            labelled_faults = [fault.model_copy(update={"sheet": fault.sheet or label}) for fault in error.faults]
            raise InvalidInput(labelled_faults) from None
        for sheet in file.content:
            sheet.file_index = file_index
            sheet.name = _qualified_sheet_name(label, sheet.name)
        files.append(file)
        sheets += file.content
    if budget.cells_left < 0:
        raise too_many_cells_error()
    return _read_pooled_sheets(sheets, files, options, limits)


def _file_label(filenames: list[str], file_index: int) -> str | None:
    """Return what messages call a file: its name if that is unique, or else `file 2`. A lone file needs no label."""
    if len(filenames) == 1:
        return None
    filename = filenames[file_index]
    if filename and filenames.count(filename) == 1:
        return filename[:_MAX_LABEL_LENGTH]
    return f"file {file_index + 1}"


def _qualified_sheet_name(file_label: str | None, sheet_name: str | None) -> str | None:
    """Return a name such as `times.xlsx: Sheet1` from whichever of the two parts exist, or None if neither does."""
    parts = [part for part in (file_label, sheet_name) if part]
    return ": ".join(parts) if parts else None


def _read_pooled_sheets(
    sheets: list[Sheet], files: list[_OpenedFile], options: ReadOptions, limits: Limits
) -> tuple[Imported, int]:
    """Read the line from the sheets of all the files. Return it with the index of the file that has the tasks."""
    # The format is a placeholder until it is known which file has the tasks.
    reading = Reading(format="csv", sheets=[sheet.name for sheet in sheets if sheet.name])
    imported = read_tables(sheets, reading, options, limits)

    task_file_index = next(sheet.file_index for sheet in sheets if sheet.name == imported.reading.sheet)
    file_facts = files[task_file_index].reading.model_dump(exclude_unset=True)
    imported.reading = imported.reading.model_copy(update=file_facts)
    distinct_file_warnings = dict.fromkeys(warning for file in files for warning in file.warnings)
    imported.warnings = [*distinct_file_warnings, *imported.warnings]
    return imported, task_file_index


def _open_file(content: bytes, options: ReadOptions, limits: Limits, budget: ImportBudget) -> _OpenedFile:
    """Detect a file's format and parse it. Text in no other format is taken for a delimited table."""
    if workbook_format := detect_workbook_format(content, limits, budget):
        return _OpenedFile(read_workbook(content, budget), Reading(format=workbook_format), warnings=[])
    text, encoding, warnings = decode(content, options.encoding)
    if not text.strip():
        raise unreadable_error("empty_file", "the file is empty")

    if _JSON_START.match(text):
        data = load_json(text)
        reading = Reading(format="json", encoding=encoding)
        if is_foreign_json(data):
            sheets = sheets_from_json(data)
            budget.charge_cells(sheets)
            return _OpenedFile(sheets, reading, warnings)
        line = parse_line(data, limits, options.layout)
        return _OpenedFile(Imported(line, reading), reading, warnings)

    if benchmark := _read_benchmark(text, limits):
        # These formats hold only numbers, so a guessed encoding deserves no warning.
        return _OpenedFile(benchmark, benchmark.reading.model_copy(update={"encoding": encoding}), warnings=[])
    sheet = read_delimited(text, options, budget)
    return _OpenedFile([sheet], Reading(format="csv", encoding=encoding, delimiter=sheet.delimiter), warnings)


def _read_benchmark(text: str, limits: Limits) -> Imported | None:
    """Read the text as an `.alb` or `.IN2` file, or return None if it is neither."""
    if benchmark_files.is_alb(text):
        return benchmark_files.read_alb(text, limits)
    if benchmark_files.is_in2(text):
        return benchmark_files.read_in2(text, limits)
    return None


def _check_whole_line_request(file_format: str, options: ReadOptions, file_count: int) -> None:
    """Refuse a file that holds a whole line if it comes with other files, or with options that are for tables."""
    if file_count > 1:
        raise unreadable_error("unsupported_combination", f"a {file_format} file is a whole line, so send it alone")
    table_options = options.model_dump(exclude_defaults=True).keys() - _OPTIONS_FOR_ANY_FORMAT
    if table_options:
        option = next(iter(table_options))
        raise unreadable_error("unsupported_option", f"{option} is for tables, and this is a {file_format} file")


def _finish_whole_line(imported: Imported, file: _OpenedFile, options: ReadOptions) -> Imported:
    """Give a whole line the caller's time unit, and the reading and warnings of the file that it came from."""
    if options.time_unit:
        imported.line = imported.line.model_copy(update={"time_unit": options.time_unit})
    imported.reading = file.reading
    imported.warnings = file.warnings + imported.warnings
    return imported
