"""What each column is, but for the times: by the options, by its header, and by what it holds."""

from contextlib import suppress
from typing import get_args

from balancing.formats.cells import export_headers, extra_vocabulary
from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.header_words import mentions
from balancing.formats.cells.headers import PROBABLE, DetailRole, Role
from balancing.formats.cells.sheets import CellError
from balancing.formats.cells.task_lists import TaskIndex, means_none
from balancing.formats.cells.vocabulary import key_of
from balancing.formats.reading.questions import choice
from balancing.formats.reading.tables.arcs import columns_beside, matrix_columns
from balancing.formats.reading.tables.heading import chosen
from balancing.formats.reading.tables.ids import choose_id, is_wordy
from balancing.formats.reading.tables.table import MOSTLY, Table
from balancing.model.graphs import cycles

_LINKS: tuple[Role, ...] = ("predecessors", "successors")
_MANY: tuple[Role, ...] = ("equipment", "uses")
_MOST_COLUMNS_TRIED = 30


def is_open(table: Table, role: Role) -> bool:
    """Whether the caller has left it to be found."""
    return not chosen(table.options, role)


def assign_roles(table: Table) -> None:
    table.kept = set(map(table.locate, table.options.attribute_column))
    for role in get_args(Role):
        table.roles[role] = [*dict.fromkeys(table.locate(one) for one in chosen(table.options, role) if one != "none")]
    if table.is_export:
        _as_exported(table)
        return
    for role in (role for role in _LINKS if is_open(table, role) and table.options.precedence == "auto"):
        table.roles[role] = table.having(role)
    table.reserved.update(columns_beside(table))
    if is_open(table, "id"):
        table.roles["id"] = choose_id(table)
    if table.roles["id"]:
        table.matrix = matrix_columns(table, TaskIndex(table.values(table.roles["id"][0])))
    if is_open(table, "name"):
        table.roles["name"] = _name_column(table)
    plain: list[Role] = ["current_station", "allowed_stations", "time_sd", "station_name"]
    for role in plain:
        if is_open(table, role):
            table.roles[role] = single(table, role)
    if is_open(table, "unit"):
        table.roles["unit"] = [column for column in table.free if _holds_units(table, column)]
    if table.options.precedence == "sequence" and is_open(table, "sequence"):
        table.roles["sequence"] = single(table, "sequence") or table.roles["id"]
    _find_marks(table)
    _find_links(table)


def _as_exported(table: Table) -> None:
    for column in table.free:
        title = table.titles[column].casefold()
        role: Role = export_headers.GROUP_KINDS.get(title) or (
            "uses" if title.startswith(export_headers.USES_PREFIX) else title
        )  # type: ignore[assignment]
        role = "time" if export_headers.TIME_HEADER.fullmatch(title) else role
        is_unwanted = role == "predecessors" and table.options.precedence != "auto"
        if (
            (title in (*export_headers.FIELD_HEADERS, *export_headers.GROUP_KINDS) or role in ("time", "uses"))
            and is_open(table, role)
            and not is_unwanted
        ):
            table.roles[role].append(column)
        elif title in (
            *export_headers.RESULT_HEADERS,
            export_headers.STATIONS_HEADER,
        ) or export_headers.PERSON_HEADER.fullmatch(title):
            table.reserved.add(column)
    if table.options.precedence == "sequence" and is_open(table, "sequence"):
        table.roles["sequence"] = table.roles["id"]


def _name_column(table: Table) -> list[int]:
    tasks = [one for one in table.having("id") if table.header(one).certainty == PROBABLE and not table.is_numeric(one)]
    unknown = (one for one in table.free[:_MOST_COLUMNS_TRIED] if not (table.header(one).role or table.is_numeric(one)))
    if named := table.having("name") + tasks:
        return named[:1]
    is_unknown_language = not any(table.header(column).role for column in table.roles["id"] + table.having("time"))
    return [one for one in unknown if is_unknown_language and is_wordy(table.values(one, table.sample))][:1]


def single(table: Table, role: Role) -> list[int]:
    columns = [column for column in table.having(role) if table.values(column)] or table.having(role)[:1]
    certainty = max((table.header(column).certainty for column in columns), default=0)
    columns = [column for column in columns if table.header(column).certainty == certainty]
    if len(columns) < 2 or role == "station_name":
        return columns[:1]
    choices = [choice(f"Take '{label}'", **{f"{role}_column": label}) for label in table.labels(columns)]
    detail = f"any of {table.named(columns)} could be the {role}; give {role}_column"
    raise table.refusal(
        "ambiguous_column", detail, f"{role}_column", [*choices, choice("None", **{f"{role}_column": "none"})]
    )


def _holds_units(table: Table, column: int) -> bool:
    values = table.values(column, table.sample)
    units = [value for value in values if len(value) < 20 and key_of(value) in known.UNITS]
    is_titled = mentions(table.words(column), extra_vocabulary.UNIT) or table.titles[column].casefold().startswith(
        "vge0"
    )
    return len(units) * 2 > len(values) and (is_titled or (len(units) == len(values) and max(map(len, units)) > 1))


def _find_marks(table: Table) -> None:
    """A column for each station, in which each task has one tick."""
    if table.roles["current_station"] or not is_open(table, "current_station"):
        return
    titled = [one for one in table.free if mentions(table.words(one), known.STATION | extra_vocabulary.PEOPLE)]
    ticks = {one: {key_of(value) or "x" for value in table.values(one) if not means_none(value)} for one in titled}
    columns = [column for column, found in ticks.items() if found and found <= extra_vocabulary.YES]
    counts = [sum(not means_none(table.sheet.text(row, one)) for one in columns) for row in table.sample]
    if len(columns) > 1 and max(counts) == 1:
        table.marks = columns


def _find_links(table: Table) -> None:
    """With no precedence found, a column under an unknown header may name other tasks."""
    options, ids = table.options, table.column("id")
    has_links = table.matrix or table.reserved or any(table.roles[role] or not is_open(table, role) for role in _LINKS)
    if ids is None or has_links or options.precedence != "auto":
        return
    index = TaskIndex(table.values(ids), dash="pair")
    for column in (one for one in table.free[:_MOST_COLUMNS_TRIED] if table.header(one).role is None):
        if table.words(column) and mentions(table.words(column), known.NOT_A_TIME | known.OTHER_TIME):
            continue
        if (backward := _share_pointing_back(table, ids, column, index)) is not None:
            label, roles = table.label(column), _LINKS if backward >= 0.5 else _LINKS[::-1]
            is_taken = not table.header(ids).role or not table.having("time")  # no header was understood
            choices = [choice(f"They are {role}", **{f"{role}_column": [label]}) for role in roles]
            choices.insert(len(choices) * is_taken, choice("They are not links", **table.keeping([column])))
            done = f"was read as {roles[0]}" if is_taken else "was not read as links"
            table.notes.ask("links_column", f"The column '{label}' seems to name other tasks, and {done}.", choices)
            table.roles[roles[0]] += [column] * is_taken
            table.kept |= set() if is_taken else {column}


def _share_pointing_back(table: Table, ids: int, column: int, index: TaskIndex) -> float | None:
    """None unless its cells are lists of other tasks, at least one of them empty, with no cycle."""
    owners = [table.sheet.text(row, ids) for row in table.sample]
    place, lists = {owner: place for place, owner in enumerate(owners)}, list[list[int]]()
    for row in table.sample:
        with suppress(CellError):
            lists.append(
                [place[task] for task in index.read_list(table.sheet.shown_cell(row, column)) if task in place]
            )
    arcs = [other < own for own, others in enumerate(lists) for other in others]
    if len(lists) < len(owners) or all(lists) or len(arcs) < max(1, len(owners) / 3) or cycles(lists):
        return None
    share = sum(arcs) / len(arcs)
    return share if max(share, 1 - share) >= MOSTLY or not table.is_numeric(column) else None


def assign_details(table: Table) -> None:
    """After the times, since a column headed Machine may hold either."""
    for role in get_args(DetailRole) if not table.is_export else ():
        if is_open(table, role):
            columns = [column for column in table.free if _detail(table, column) == role]
            table.roles[role] = columns if role in _MANY else columns[:1]


def _detail(table: Table, column: int) -> Role | None:
    role = table.header(column).role
    if role not in get_args(DetailRole) or not table.values(column):
        return None
    is_numeric = table.is_numeric(column)
    if role in ("area", "uses"):
        is_place = role == "area" and key_of(table.titles[column]) == "".join(table.words(column))
        is_place &= not is_numeric or all(value.isdecimal() for value in table.values(column))
        return "area" if is_place else "uses" if is_numeric else None
    if role == "crew":  # other words for it may mean an operator's number, or the people that a plan allots
        return role if table.words(column) == ["crew"] or table.words(column) == ["crew", "size"] else None
    return None if role in ("equipment", "category") and is_numeric else role
