"""A task's other fields, and the columns that are left over, which become its `attributes`."""

from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any

from balancing.formats.cells import export_headers, extra_vocabulary
from balancing.formats.cells.factors import read_factor
from balancing.formats.cells.header_words import mentions
from balancing.formats.cells.headers import Role
from balancing.formats.cells.sheets import CellError
from balancing.formats.cells.task_lists import TaskIndex, means_none
from balancing.formats.cells.vocabulary import key_of
from balancing.formats.reading.tables.roles import is_open
from balancing.formats.reading.tables.table import Table
from balancing.model.limits import (
    MAX_ATTRIBUTE_VALUES,
    MAX_ATTRIBUTES,
    MAX_EQUIPMENT_KINDS,
    MAX_OPERATORS_PER_STATION,
    MAX_USES,
    Limits,
)
from balancing.model.quantities import LARGEST_NUMBER, LONGEST_ATTRIBUTE

Tasks = dict[int, dict[str, Any]]  # by row
_LONGEST_NAME = 200


def read_details(table: Table, tasks: Tasks, limits: Limits) -> None:
    readers: dict[Role, Callable[[Table, int, str], Any]] = {
        "side": _side,
        "area": _name,
        "category": _name,
        "crew": partial(_count, most=MAX_OPERATORS_PER_STATION),
        "max_parallel": _count,
    }
    for role, read in readers.items():
        for column in list(table.roles[role]):
            for row, value in _read_column(table, role, column, tasks, read).items():
                tasks[row][role] = value
    kinds, entries = set[str](), 0
    for column in list(table.roles["equipment"]):
        found = _read_column(table, "equipment", column, tasks, _kinds)
        more = kinds.union(*found.values())
        if is_guess(table, "equipment") and (
            len(more) > MAX_EQUIPMENT_KINDS or entries + sum(map(len, found.values())) > limits.arcs // 2
        ):
            table.roles["equipment"].remove(column)
            continue
        kinds, entries = more, entries + sum(map(len, found.values()))
        for row, names in found.items():
            tasks[row]["equipment"] = list(dict.fromkeys([*tasks[row].get("equipment", ()), *names]))
    names = set[str]()
    for column in list(table.roles["uses"])[: MAX_USES if is_guess(table, "uses") else None]:
        name = _name_of_use(table, column, names)
        for row, amount in _read_column(table, "uses", column, tasks, _amount).items():
            tasks[row].setdefault("uses", {})[name] = amount


def is_guess(table: Table, role: Role) -> bool:
    return is_open(table, role) and not table.is_export


def _read_column(
    table: Table, role: Role, column: int, tasks: Tasks, read: Callable[[Table, int, str], Any]
) -> dict[int, Any]:
    """A column that was only guessed, and holds something else, stays an attribute."""
    texts, values, errors = {row: text for row in tasks if (text := table.sheet.text(row, column))}, {}, {}
    for text in dict.fromkeys(texts.values()):
        try:
            is_none = not table.is_export and means_none(text) and (role, text) != ("uses", "0")
            values[text] = None if is_none else read(table, column, text)
        except CellError as error:
            errors[text] = error
    faulty = [(row, errors[text]) for row, text in texts.items() if text in errors]
    if faulty and is_guess(table, role):
        table.roles[role].remove(column)
        if len(faulty) * 2 < len(texts):
            cause = table.fault(faulty[0][1].code, str(faulty[0][1]), faulty[0][0], column)
            table.notes.warnings.append(f"The column '{table.label(column)}' was not read as {role}: {cause}.")
        return {}
    for row, fault in faulty:
        table.note(fault, row, column)
    return {row: values[text] for row, text in texts.items() if values.get(text) is not None}


def _name(table: Table, column: int, text: str) -> str:
    if len(text) > _LONGEST_NAME:
        raise CellError("string_too_long", f"'{text[:60]}' is longer than {_LONGEST_NAME} characters")
    return text


def _kinds(table: Table, column: int, text: str) -> list[str]:
    return [
        _name(table, column, name) for name in export_headers.read_names(text, ";" if table.is_export else ";,|+\n")
    ]


def _side(table: Table, column: int, text: str) -> str:
    """Beside D for direita, E is esquerda and not either."""
    if key_of(text) == "e" and {"d", "e"} <= {*map(key_of, {*table.values(column)})} <= {"d", "e", "a", "ambos", ""}:
        return "left"
    if side := extra_vocabulary.SIDES.get(key_of(text)):
        return side
    raise CellError("not_a_side", f"'{text[:60]}' is not left, right or either")


def _amount(table: Table, column: int, text: str) -> Decimal | float:
    number, _ = read_factor(text, "." if table.sheet.delimiter in (None, ",") else table.mark([column], table.sample))
    if not 0 <= number <= LARGEST_NUMBER:
        raise CellError("negative" if number < 0 else "too_large", f"'{text[:60]}' is not an amount")
    return float(number)


def _count(table: Table, column: int, text: str, most: int = 10**9) -> int:
    number = _amount(table, column, text)
    if number % 1 or not 1 <= number <= most:
        raise CellError("not_a_count", f"'{text[:60]}' is not a whole number from 1 to {most:,}")
    return int(number)


def _name_of_use(table: Table, column: int, taken: set[str]) -> str:
    title = table.titles[column]
    usual = next((name for name, keys in extra_vocabulary.USES.items() if mentions(table.words(column), keys)), "")
    name = (
        title[len(export_headers.USES_PREFIX) :]
        if title.casefold().startswith(export_headers.USES_PREFIX)
        else usual
        if usual not in taken
        else ""
    )
    taken.add(name := name or table.label(column))
    return name


def read_groups(table: Table, tasks: Tasks, index: TaskIndex) -> dict[Role, list[list[str]]]:
    """A cell names other tasks, or else groups by any label."""
    found: dict[Role, list[list[str]]] = {}
    for role in ("together", "apart"):
        if (column := table.column(role)) is None:
            continue
        texts = {
            task["id"]: text for row, task in tasks.items() if not means_none(text := table.sheet.text(row, column))
        }
        labelled = defaultdict(list)
        for task, text in texts.items():
            for label in dict.fromkeys(export_headers.read_names(text, ",;|")):
                labelled[label].append(task)
        others = {label: index.find(label) for label in labelled}
        if (
            all(others.values())
            and not table.is_export
            and not any(len(labelled[one]) > 1 for one in labelled if others[one] in labelled[one])
        ):
            pairs = ([task, str(others[label])] for label, members in labelled.items() for task in members)
            found[role] = list({frozenset(pair): pair for pair in pairs if pair[0] != pair[1]}.values())
        elif (
            not is_guess(table, role)
            or not {*map(key_of, labelled)} <= extra_vocabulary.YES - {"1"} | extra_vocabulary.NO
        ):
            found[role] = [labelled[label] for label in sorted(labelled, key=lambda label: (len(label), label))]
        else:
            table.roles[role] = []
    return found


def read_attributes(table: Table, tasks: Tasks) -> list[int]:
    """Returns their columns."""
    sheet, columns, values, lost = table.sheet, [], 0, []
    for column in sorted({*table.free, *table.kept}):
        texts = {row: text for row in tasks if (text := sheet.text(row, column))}
        columns += [column] if texts or table.titles[column] else []
        name = table.label(column)
        if table.titles[column] and name != table.titles[column]:
            name = (
                f"{table.titles[column][:190]} ({name})"
                if table.titles.count(table.titles[column]) > 1
                else table.titles[column][:_LONGEST_NAME]
            )
        name = (
            name[len(export_headers.ATTRIBUTE_PREFIX) :]
            if table.is_export and name.casefold().startswith(export_headers.ATTRIBUTE_PREFIX)
            else name
        )
        if texts and (len(columns) > MAX_ATTRIBUTES or (values := values + len(texts)) > MAX_ATTRIBUTE_VALUES):
            lost.append(column)
            continue
        lost += [column] * any(len(text) > LONGEST_ATTRIBUTE for text in texts.values())
        for row, text in texts.items():
            tasks[row].setdefault("attributes", {})[name] = text[:LONGEST_ATTRIBUTE]
    if lost:
        table.notes.warnings.append(
            f"These columns are past the limits on attributes, and were not kept whole: {table.named(lost)}."
        )
    return columns
