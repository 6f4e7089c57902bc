"""A table's faults as a refusal: the few causes that matter, and the ways past them."""

from collections import defaultdict
from collections.abc import Iterator

from balancing.formats.cells.task_lists import RANGE_OR_PAIR
from balancing.formats.reading.questions import Choice, Unreadable, choice
from balancing.formats.reading.tables.table import Table
from balancing.model.faults import Fault, listing

_SHOWN_OF_A_KIND, _MOST_KINDS = 3, 8
_OF_A_ROW = (
    "missing_time",
    "missing_field",
    "not_a_number",
    "negative",
    "not_finite",
    "not_an_id",
    "too_many_cells",
)


def condensed(faults: list[Fault]) -> list[Fault]:
    """The first few of each kind in each column. The last of them counts the rest."""
    kinds, shown = defaultdict(list), []
    for fault in sorted(faults, key=lambda fault: (fault.sheet or "", fault.row or 0)):
        kinds[fault.code, fault.sheet, fault.column].append(fault)
    for alike in list(kinds.values())[: 5 * _MOST_KINDS]:
        few = 1 if len(kinds) > _MOST_KINDS else _SHOWN_OF_A_KIND
        shown += alike[:few]
        if rest := alike[few:]:
            places = f", in rows {listing((one.row for one in rest), max_shown=8)}" if rest[0].row else ""
            shown[-1] = shown[-1].model_copy(
                update={"detail": f"{shown[-1].detail} (and {len(rest)} more like it{places})"}
            )
    return sorted(shown, key=lambda fault: (fault.sheet or "", fault.row or 0))


def refusal_of(table: Table, faults: list[Fault], tasks: list[int]) -> Unreadable:
    by_code = defaultdict(list)
    for fault in faults:
        by_code[fault.code].append(fault)
    for code, alike in by_code.items():
        if choices := list(_ways_past(table, code, alike, tasks)):
            table.notes.ask(code, f"{str(alike[0])[:1].upper()}{str(alike[0]).partition('; give')[0][1:]}.", choices)
    return Unreadable(condensed(faults), table.notes.questions)


def _ways_past(table: Table, code: str, faults: list[Fault], tasks: list[int]) -> Iterator[Choice]:
    own = [fault for fault in faults if fault.sheet == table.sheet.name]
    roles = [
        role for role, columns in table.roles.items() if {fault.column for fault in own} & set(table.labels(columns))
    ]
    numbers = {fault.row for fault in own}
    rows = [row for row in tasks if table.sheet.row_number(row) in numbers and not table.sheet.is_transposed]
    is_rare = len(rows) * 2 <= len(tasks)
    if code == "ambiguous_number":
        yield from (choice(f"The decimal mark is the {mark}", decimal=mark) for mark in ("point", "comma"))
    elif code == "ambiguous_list" and any(RANGE_OR_PAIR in fault.detail for fault in faults):
        yield from (choice("1-3 is a range: 1, 2 and 3", dash="range"), choice("1-3 is 1 and 3", dash="pair"))
    elif (
        code == "missing_field"
        and "id" in roles
        and not any(table.values(one) for one in (*table.roles["predecessors"], *table.roles["successors"]))
    ):
        yield choice(
            "Number the rows",
            id_column="none",
            **({} if table.roles["name"] else {"name_column": table.label(table.roles["id"][0])}),
        )
    elif code == "missing_time" and not table.options.missing_times:
        yield choice("These tasks take no time", missing_times="zero")
    elif code == "unknown_task" and {"predecessors", "successors"} & set(roles):
        if not table.options.unknown_links:
            yield choice("Leave out the links to unknown tasks", unknown_links="skip")
    elif "time" in roles and not is_rare:
        others = [column for column in table.free if table.is_numeric(column)]
        yield from (choice(f"The time is '{label}'", time_column=[label]) for label in table.labels(others))
    if code in _OF_A_ROW and rows and is_rare:
        yield table.with_rows(f"Leave out rows {table.row_numbers(rows)}", "skip_rows", rows)
    for role in (
        role for role in roles if role not in ("id", "time") and code not in ("ambiguous_number", "precedence_cycle")
    ):
        is_list = isinstance(getattr(table.options, f"{role}_column"), list)
        if not getattr(table.options, f"{role}_column"):
            yield choice(
                f"Do not read {table.named(table.roles[role])}", **{f"{role}_column": ["none"] if is_list else "none"}
            )
