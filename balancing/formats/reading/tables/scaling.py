"""Which columns scale a task's time: quantities, frequencies, base quantities, ratings and allowances."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations
from typing import get_args

from balancing.formats.cells import extra_vocabulary
from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.factors import FactorNumber, read_factor, to_multipliers
from balancing.formats.cells.header_words import mentions
from balancing.formats.cells.headers import Factor
from balancing.formats.cells.sheets import CellError
from balancing.formats.cells.task_lists import means_none
from balancing.formats.reading.questions import Choice, choice
from balancing.formats.reading.tables.roles import is_open
from balancing.formats.reading.tables.settings import labelled_cells
from balancing.formats.reading.tables.table import MOSTLY, Table
from balancing.model.limits import MAX_OPERATORS_PER_STATION

FACTORS: tuple[Factor, ...] = get_args(Factor)
_OF_PACE: tuple[Factor, ...] = ("rating", "allowance")
_OF_NUMBER: tuple[Factor, ...] = ("quantity", "frequency", "base_quantity")
_PLAUSIBLE = {"rating": (0.3, 2.5), "allowance": (1, 2)}
_OTHER_MEANINGS: dict[Factor, tuple[Factor, ...]] = {
    "quantity": ("base_quantity",),
    "frequency": ("base_quantity", "quantity"),
}
_IN_WORDS: dict[Factor, str] = {
    "quantity": "× {}",
    "frequency": "× {} (how often)",
    "base_quantity": "/ {}",
    "rating": "× {} (a rating)",
    "allowance": "× (1 + {})",
}
_MOST_COLUMNS_TRIED, _MOST_ASKED = 40, 5


def in_words(role: Factor, label: str) -> str:
    return _IN_WORDS[role].format(label)


def numbers_in(table: Table, column: int, rows: list[int]) -> tuple[dict[int, FactorNumber], dict[int, CellError]]:
    numbers, errors, mark = {}, {}, table.mark([column], rows)
    for row in rows:
        if (text := table.sheet.text(row, column)) and (text == "0" or not means_none(text)):
            try:
                numbers[row] = read_factor(text if text.endswith("%") else table.sheet.cell(row, column), mark or ".")
            except CellError as error:
                errors[row] = error
    return numbers, errors


def _as_factor(table: Table, column: int, role: Factor) -> dict[int, Fraction]:
    """Empty unless it mostly holds numbers that such a factor could be."""
    numbers, errors = numbers_in(table, column, table.ordinary_rows)
    values, (low, high) = to_multipliers(role, table.titles[column], numbers), _PLAUSIBLE.get(role, (0, 10**6))
    is_plausible = sum(low <= value <= high for value in values.values()) >= MOSTLY * len(values)
    return values if is_plausible and len(errors) <= len(numbers) else {}


def _titled(table: Table) -> dict[int, Factor]:
    found: dict[int, Factor] = {}
    for column in table.free:
        role = table.header(column).role
        role = "rating" if role == "id" and mentions(table.words(column), extra_vocabulary.RATING) else role
        if role in FACTORS and is_open(table, role):
            found[column] = role
    return found


def named_factors(table: Table) -> dict[int, dict[int, float]]:
    """By column and row: what it multiplies by, for each column that is headed as a factor and does change a time."""
    found = {column: _as_factor(table, column, role) for column, role in _titled(table).items()}
    return {
        column: {row: float(one) for row, one in values.items()}
        for column, values in found.items()
        if set(values.values()) - {1}
    }


def _is_garbled(table: Table, column: int) -> bool:
    """It holds figures that cannot be read, as when a spreadsheet has made a date of 1/20."""
    errors = numbers_in(table, column, table.ordinary_rows)[1]
    return any(any(map(str.isdigit, table.sheet.text(row, column))) for row in errors)


def _by_looks(table: Table, column: int) -> Factor | None:
    """Under an unknown header: fractions, per cents, or ones with a few other numbers among them."""
    values = table.values(column)
    if not values or mentions(table.words(column), known.NOT_A_TIME | known.OTHER_TIME | known.TOTAL | known.SERIAL):
        return None
    if not (table.is_numeric(column) or any("%" in value or "/" in value for value in values[:200])):
        return None
    numbers, errors = numbers_in(table, column, table.ordinary_rows)
    amounts: list[Fraction] = [amount for amount, _ in numbers.values()]
    if errors or set(amounts) <= {0, 1} or min(amounts) < 0:
        return None
    is_settled = any(is_share for _, is_share in numbers.values()) or "%" in table.titles[column]
    if is_settled and not any(
        abs(sum(amounts) / whole - 1) < 0.02 or (amounts == sorted(set(amounts)) and amounts[-1] == whole)
        for whole in (Fraction(1), Fraction(100))
    ):
        most = float(max(amounts))
        most = most / 100 if most > 5 else most
        return "allowance" if most < 0.4 else "rating" if most > 1 else "frequency"
    if not is_settled and min(amounts) >= 0.6 and max(amounts) <= 1.5 and 1 in amounts:
        return "rating"
    return "quantity" if not is_settled and amounts.count(Fraction(1)) * 2 >= len(amounts) > 1 else None


def choose_factors(table: Table, explained: set[int]) -> None:
    """A rating and an allowance belong to an observed time, and are already in a standard one. All else is asked."""
    words = [word for column in table.roles["time"] for word in table.words(column)]
    is_standard, is_observed = mentions(words, extra_vocabulary.STANDARD), mentions(words, extra_vocabulary.OBSERVED)
    is_observed |= table.combine in ("mean", "median") or any(
        mentions(table.words(one), extra_vocabulary.OBSERVED) for one in explained
    )
    titled = _titled(table)
    doubts = {column: titled[column] for column in named_factors(table) if column not in explained}
    doubts |= {column: role for column, role in titled.items() if role in _OF_NUMBER and _is_garbled(table, column)}
    unknown = [one for one in table.free if table.header(one).role is None and one not in explained][
        :_MOST_COLUMNS_TRIED
    ]
    doubts |= {column: role for column in unknown if (role := _by_looks(table, column))}
    for column, role in list(doubts.items()):
        is_in_it = is_standard or (role == "rating" and mentions(words, extra_vocabulary.NORMAL))
        is_due = (is_observed or mentions(words, extra_vocabulary.NORMAL)) and column in titled and not table.is_export
        if role in _OF_PACE and (is_in_it or is_due):
            table.roles[role] += [column] * (not is_in_it)
            del doubts[column]
    if doubts:
        doubts = dict(list(doubts.items())[:_MOST_ASKED])
        detail = f"{table.named(doubts)} may scale each time, which was taken as it stands."
        table.notes.ask("time_factors", detail, _choices(table, doubts))
    if not is_standard:
        _ask_about_the_whole_sheet(table)
    _ask_about_crews(table)


def _choices(table: Table, doubts: dict[int, Factor]) -> Iterator[Choice]:
    def applying(roles: dict[int, Factor]) -> Choice:
        words = " ".join(in_words(role, table.label(column)) for column, role in roles.items())
        options = {
            f"{role}_column": table.labels([*table.roles[role], *(one for one in roles if roles[one] == role)])
            for role in roles.values()
        }
        label = f"Time {words}" if roles else "Take each time as it stands"
        return choice(label, **options, **table.keeping(doubts.keys() - roles.keys()))

    yield applying({})
    for size in range(len(doubts), 0, -1):
        yield from (applying({one: doubts[one] for one in some}) for some in combinations(doubts, size))
    for column, role in doubts.items():
        others = _OTHER_MEANINGS.get(role, ()) if table.header(column).role else FACTORS[:3]
        yield from (applying(doubts | {column: other}) for other in others)
        if not table.header(column).role and _could_be_crews(table, column):
            label = table.label(column)
            yield choice(f"'{label}' is the crew", crew_column=label, **table.keeping(doubts.keys() - {column}))


def _ask_about_the_whole_sheet(table: Table) -> None:
    """An allowance or a rating that stands once, above or under the table."""
    ordinary, factor, cells = set(table.sample[:-8]), Fraction(1), list[str]()
    rows = [row for row in table.sheet.filled_rows if row not in ordinary and row != table.header_row]
    for cell in labelled_cells(table.sheet, rows[:30] + rows[30:][-30:]):
        for role, keys in zip(_OF_PACE, (extra_vocabulary.RATING, extra_vocabulary.ALLOWANCE), strict=True):
            if mentions(cell.words, keys) and len(cell.words) < 4 and not table.roles[role]:
                with suppress(CellError):
                    value = to_multipliers(role, "", {0: read_factor(cell.value, ".")})[0]
                    if value != 1 and _PLAUSIBLE[role][0] <= value <= _PLAUSIBLE[role][1]:
                        factor, cells = factor * value, [*cells, cell.address]
    if cells and table.options.time_factor is None:
        table.notes.ask(
            "time_factor",
            f"An allowance or a rating stands in {', '.join(cells)}. The times were taken without it.",
            [
                choice("Take each time as it stands", time_factor=1),
                choice(f"Time × {float(factor):g}", time_factor=f"{float(factor):.12g}"),
            ],
        )


def _could_be_crews(table: Table, column: int) -> bool:
    values = {value for value in table.values(column) if not means_none(value)}
    return bool(values - {"1"}) and values <= {str(count) for count in range(1, MAX_OPERATORS_PER_STATION + 1)}


def _ask_about_crews(table: Table) -> None:
    for column in table.having("crew") if is_open(table, "crew") else ():
        if _could_be_crews(table, column) and table.words(column)[0] != "crew":
            label = table.label(column)
            choices = [
                choice("Each task takes one person", **table.keeping([column])),
                choice("So many do the task together, each for its time", crew_column=label),
                choice("So many do it together, and share its time", crew_column=label, base_quantity_column=[label]),
                *[choice("It is the task's station today", current_station_column=label)]
                * (not table.roles["current_station"]),
            ]
            table.notes.ask("crew", f"'{label}' may be the people who do a task together. One was assumed.", choices)
