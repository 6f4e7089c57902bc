"""A sheet under its header, and what each of its columns has been found to be."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import groupby

from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.durations import detect_decimal_mark, read_duration
from balancing.formats.cells.export_headers import is_export
from balancing.formats.cells.header_words import split_unit
from balancing.formats.cells.headers import Header, Role, classify_header
from balancing.formats.cells.sheets import CellError, CellPosition, Sheet, column_letter
from balancing.formats.cells.task_lists import means_none
from balancing.formats.cells.vocabulary import key_of, words_of
from balancing.formats.reading.options import Combine, ReadOptions
from balancing.formats.reading.questions import Choice, Unreadable, choice
from balancing.formats.reading.tables.notes import Notes
from balancing.model.faults import Fault, listing, nearest_hint

ROWS_SAMPLED = 200
MOSTLY = 0.8
_LONGEST_LABEL = 190
_HUGE = Decimal(10**18)
_SUMMARY = known.TOTAL | known.STATISTIC | known.CYCLE_TIME | known.STATION_COUNT


@dataclass(eq=False)
class Table:
    sheet: Sheet
    header_row: int  # -1 if there is none
    titles: list[str]
    options: ReadOptions
    header_rows: int = 1
    notes: Notes = field(default_factory=Notes)
    roles: dict[Role, list[int]] = field(default_factory=lambda: defaultdict(list))
    combine: Combine | None = None
    matrix: list[int] = field(default_factory=list)  # columns that are headed by tasks
    marks: list[int] = field(default_factory=list)  # columns that are headed by stations, and tick their tasks
    reserved: set[int] = field(default_factory=set)  # read in a way of their own, or no part of the line
    kept: set[int] = field(default_factory=set)  # attributes, whatever they look like
    spans: dict[CellPosition, int] = field(default_factory=dict)  # how many rows share a merged cell
    origins: dict[CellPosition, tuple["Table", int, int]] = field(default_factory=dict)  # of cells from other sheets
    own_width: int = 0  # further columns were joined from other sheets

    def __post_init__(self) -> None:
        self.own_width = len(self.titles)
        self._numbers: dict[int, dict[int, float]] = {}

    @cached_property
    def is_export(self) -> bool:
        return is_export(self.titles)

    @cached_property
    def body(self) -> list[int]:
        return [row for row in self.sheet.filled_rows if row > self.header_row]

    @cached_property
    def left_out(self) -> set[int]:
        """By the options."""
        last, number = self.options.last_row, self.sheet.row_number
        return self.rows_in(self.options.skip_rows) | {row for row in self.body if last and number(row) > last}

    @cached_property
    def ordinary_rows(self) -> list[int]:
        """Those that look like the bulk of the table. Evidence on a column is taken from them."""
        texts, rows = self.sheet.texts, [row for row in self.body if row not in self.left_out]
        filled = {row: sum(map(bool, texts[row])) for row in rows}
        usual = min(2, max(filled.values(), default=0))
        rows = [
            row
            for row in rows
            if filled[row] >= usual and texts[row][: self.own_width] != self.titles[: self.own_width]
        ]
        return [row for row in rows if not is_summary(next(filter(None, texts[row])))] or rows

    @property
    def sample(self) -> list[int]:
        return self.ordinary_rows[:ROWS_SAMPLED]

    def end_before(self, end: int) -> None:
        self.body = [row for row in self.body if row < end]
        self.ordinary_rows = [row for row in self.ordinary_rows if row < end]

    def copy(self, source: "Table", origin: CellPosition, row: int, column: int) -> None:
        self.sheet.copy_cell(source.sheet, origin, row, column)
        if source is not self:
            self.origins[row, column] = (source, *origin)
        elif origin[0] in self.numbers(origin[1]):
            self.numbers(column)[row] = self.numbers(origin[1])[origin[0]]

    def rows_in(self, spans: list[str]) -> set[int]:
        ends = [(int(first), int(last or first)) for first, _, last in (span.partition("-") for span in spans)]
        numbers = [self.sheet.row_number(row) for row in self.body] if ends else []
        return {row for low, high in ends for row in self.body[bisect_left(numbers, low) : bisect_right(numbers, high)]}

    def header(self, column: int) -> Header:
        return classify_header(self.titles[column])

    def words(self, column: int) -> list[str]:
        return split_unit(self.titles[column][:500])[0]

    def column(self, role: Role) -> int | None:
        return next(iter(self.roles[role]), None)

    @property
    def free(self) -> list[int]:
        """The columns that have no role yet."""
        taken = {
            *self.matrix,
            *self.marks,
            *self.reserved,
            *self.kept,
            *(one for some in self.roles.values() for one in some),
        }
        return [column for column in range(len(self.titles)) if column not in taken]

    def having(self, role: Role) -> list[int]:
        return [column for column in self.free if self.header(column).role == role]

    def values(self, column: int, rows: Iterable[int] | None = None) -> list[str]:
        return [
            text for row in (self.ordinary_rows if rows is None else rows) if (text := self.sheet.text(row, column))
        ]

    def mark(self, columns: Iterable[int], rows: list[int]) -> str | None:
        if self.options.decimal:
            return {"point": ".", "comma": ","}[self.options.decimal]
        return detect_decimal_mark(
            (self.sheet.cell(row, column) for column in columns for row in rows), self.sheet.delimiter
        )

    def numbers(self, column: int) -> dict[int, float]:
        """By row, whatever could be a time. They serve as evidence, so a doubtful decimal mark is guessed."""
        if column not in self._numbers:
            found, mark = self._numbers.setdefault(column, {}), self.mark([column], self.sample) or "."
            for row in (row for row in self.body if self.sheet.text(row, column)):
                with suppress(CellError):
                    found[row] = float(
                        max(-_HUGE, min(_HUGE, read_duration(self.sheet.cell(row, column), mark).amount))
                    )
        return self._numbers[column]

    def is_numeric(self, column: int) -> bool:
        rows = [row for row in self.sample if not means_none(text := self.sheet.text(row, column)[:40]) or text == "0"]
        if sum(any(map(str.isdigit, self.sheet.text(row, column)[:40])) for row in rows) * 2 < max(1, len(rows)):
            return False
        return sum(row in self.numbers(column) for row in rows) >= (MOSTLY if len(rows) > 4 else 0.5) * len(rows)

    def label(self, column: int) -> str:
        """What the caller knows it by, and can name it by."""
        title, letter = self.titles[column], column_letter(column)
        if title and title != "none" and len(title) <= _LONGEST_LABEL and self.titles.count(title) == 1:
            return title
        return f"#{column + 1}" if key_of(letter) in map(key_of, self.titles) else letter

    def labels(self, columns: Iterable[int]) -> list[str]:
        return list(map(self.label, columns))

    def named(self, columns: Iterable[int]) -> str:
        return listing(f"'{self.label(column)}'" for column in columns)

    def locate(self, title: str) -> int:
        letters = [column_letter(column) for column in range(len(self.titles))]
        for spell in (str, key_of):
            matches = [column for column, own in enumerate(self.titles) if own and spell(own) == spell(title.strip())]
            if len(matches) == 1:
                return matches[0]
        for names in (letters, [f"#{column + 1}" for column in range(len(self.titles))]):
            if title in names:
                return names.index(title)
        hint = nearest_hint(title, self.titles) or f"; the table has {self.all_titles()}"
        raise self.refusal("unknown_column", f"no single column is called '{title}'{hint}")

    def all_titles(self) -> str:
        return listing((f"'{title[:40]}'" for title in self.titles if title), max_shown=20) or "the columns"

    def row_numbers(self, rows: Iterable[int]) -> str:
        return listing(map(self.sheet.row_number, sorted(rows)))

    def with_rows(self, label: str, option: str, rows: Iterable[int]) -> Choice:
        """A choice that adds these rows to those of an option."""
        numbers = sorted(map(self.sheet.row_number, rows))
        runs = ([number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
        spans = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
        return choice(label, **{option: [*getattr(self.options, option), *spans][:1000]})

    def keeping(self, columns: Iterable[int]) -> dict[str, list[str]]:
        """The option that makes attributes of them."""
        labels = self.labels(columns)
        return {"attribute_column": [*self.options.attribute_column, *labels]} if labels else {}

    def fault(self, code: str, detail: str, row: int | None, column: int | None = None) -> Fault:
        if row is not None and column is not None and (origin := self.origins.get((row, column))):
            return origin[0].fault(code, detail, *origin[1:])
        if self.sheet.is_transposed:
            letter = None if row is None else column_letter(row)
            return self.sheet.fault(code, detail, column, letter)
        return self.sheet.fault(code, detail, row, None if column is None else self.label(column))

    @contextmanager
    def at(self, row: int, column: int) -> Iterator[None]:
        """Notes a cell's error as a fault."""
        try:
            yield
        except CellError as error:
            self.note(error, row, column)

    def note(self, error: CellError, row: int, column: int) -> None:
        task = self.sheet.text(row, self.column("id"))[:200]
        self.notes.faults.append(self.fault(error.code, f"task {task}: {error}" if task else str(error), row, column))

    def refusal(self, code: str, detail: str, question: str = "", choices: Iterable[Choice] = ()) -> Unreadable:
        row = self.header_row if self.header_row >= 0 else None
        return self.notes.refusal(self.fault(code, detail, row), question, choices)


def is_summary(label: str) -> bool:
    if (len(label) < 2 and label.isascii()) or label[-1].isdigit():
        return False
    words = words_of(label[:60])
    return "".join(words) in _SUMMARY or (
        len(words) > 1 and words[-1] in known.UNITS and "".join(words[:-1]) in _SUMMARY
    )
