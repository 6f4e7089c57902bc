"""Rows that are tasks, but perhaps not of this line: hidden or struck out, of another product, out of use, repeated."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby

from balancing.formats.cells import extra_vocabulary
from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.export_headers import read_names
from balancing.formats.cells.header_words import mentions
from balancing.formats.cells.headers import CERTAIN
from balancing.formats.cells.vocabulary import key_of
from balancing.formats.reading.options import Handling, RowKind
from balancing.formats.reading.questions import Choice, choice
from balancing.formats.reading.tables.ids import is_wordy
from balancing.formats.reading.tables.rows import Rows
from balancing.formats.reading.tables.table import Table

EVERY_VALUE = "*"
_MOST_VALUES, _MOST_COLUMNS_TRIED = 30, 40
_IDLE = re.compile(
    r"(idle|slack|wait(ing)?|balance loss|leerlauf|leerzeit|warte(n|zeit)|taktausgleich|(t[ie]+mpo )?(ocioso|muerto)"
    r"|espera|attente|temps mort|attesa|boş zaman|手待ち|等待|空闲|대기)( ?time)?[ \d()]*$",
    re.IGNORECASE,
)


def filter_rows(rows: Rows) -> None:
    table, sheet = rows.table, rows.table.sheet
    telling = [*table.roles["id"], *table.roles["name"], *table.roles["time"]]
    struck = {row for row, column in sheet.struck if column in telling and sheet.text(row, column)}
    _settle(rows, "hidden", sheet.hidden_rows, table.options.hidden_rows, "hidden")
    _settle(rows, "struck", struck, table.options.struck_rows, "struck through")
    _ask_about_idle_rows(rows)
    filtered = _apply_filters(rows)
    for column in [one for one in table.free if one not in filtered][: _MOST_COLUMNS_TRIED * (not table.is_export)]:
        _ask_about_column(rows, column)
    _settle_repeats(rows, filtered)


def _settle(rows: Rows, kind: RowKind, marked: set[int], wanted: Handling | None, look: str) -> None:
    found = [row for row in rows.tasks if row in marked and row not in rows.insisted]
    if found and wanted == "skip":
        rows.skip(found, kind)
    elif found and wanted is None:
        rows.table.notes.ask(
            f"{kind}_rows",
            f"These rows are {look}, and were read as tasks: {rows.table.row_numbers(found)}.",
            [
                choice("They are tasks", **{f"{kind}_rows": "keep"}),
                choice("Leave them out", **{f"{kind}_rows": "skip"}),
            ],
        )


def _ask_about_idle_rows(rows: Rows) -> None:
    """A load chart's table fills each station up to the takt."""
    table, free = rows.table, [row for row in rows.tasks if row not in rows.insisted and not rows.table.is_export]
    labels = ((row, rows.text(row, "name") or rows.label(row)) for row in free)
    if idle := [row for row, label in labels if _IDLE.match(label) and not rows.is_linked(row)]:
        table.notes.ask(
            "idle_rows",
            f"These rows may be idle time, and were read as work: {table.row_numbers(idle)}.",
            [
                table.with_rows("They are tasks", "keep_rows", idle),
                table.with_rows("Leave them out", "skip_rows", idle),
            ],
        )


def products_in(text: str) -> list[str]:
    """The products that a cell names; none if it holds for all."""
    return [] if not text or key_of(text) in extra_vocabulary.ALL or text in ("*", "-") else read_names(text, ",;|")


def _apply_filters(rows: Rows) -> set[int]:
    table, wanted = rows.table, defaultdict[int, set[str]](set)
    for entry in table.options.only:
        titles = [title for title in table.titles if title and entry.startswith(f"{title}=")]
        title = max(titles, key=len, default=entry.partition("=")[0])
        if title == entry:
            raise table.refusal(
                "invalid_value", f"only takes COLUMN=VALUE, such as Product=Lamp, and not '{entry[:60]}'"
            )
        wanted[table.locate(title)].add(entry[len(title) + 1 :].strip().casefold())
    for column, values in wanted.items():
        texts = {row: table.sheet.text(row, column) for row in rows.tasks}
        held = {row: {text.casefold(), *map(str.casefold, products_in(text))} for row, text in texts.items()}
        if missing := values - {EVERY_VALUE} - set().union(*held.values()):
            raise table.refusal("unknown_value", f"no task has '{min(missing)}' under '{table.label(column)}'")
        if EVERY_VALUE not in values:
            rows.skip(
                [row for row in rows.tasks if products_in(texts[row]) and values.isdisjoint(held[row])], "left_out"
            )
    return set(wanted)


def _only(table: Table, label: str, column: int, *values: str) -> Choice:
    return choice(label, only=[*table.options.only, *(f"{table.label(column)}={value}" for value in values)][:200])


def _product_choices(rows: Rows, column: int) -> Iterator[Choice]:
    table, texts = rows.table, [rows.table.sheet.text(row, column) for row in rows.tasks]
    label, values = table.label(column), list(dict.fromkeys(part for text in texts for part in products_in(text)))
    filling = {"fill_down": [*table.options.fill_down, label]} if is_written_once_a_block(texts) else {}
    for extra in (filling, {}) if filling else ({},):
        for value in values[:_MOST_VALUES]:
            one = _only(table, f"Only {value}{', and the rows under it' * bool(extra)}", column, value)
            yield one.model_copy(update={"options": one.options | extra})
    if table.combine != "models":
        yield choice(f"The values of '{label}' are models of one line", model_column=label, **filling)


def is_written_once_a_block(texts: list[str]) -> bool:
    """As in a pivot table, where a value is left out under itself."""
    filled = list(filter(None, texts))
    return bool(texts[0]) and 1 < len(filled) == len(set(filled)) < len(texts)


def _ask_about_column(rows: Rows, column: int) -> None:
    table, words = rows.table, rows.table.words(column)
    texts = [table.sheet.text(row, column) for row in rows.tasks]
    if not 1 < len(values := Counter(texts)) <= 2 * _MOST_VALUES:
        return
    label, keys = table.label(column), {text: key_of(text) for text in values}
    products = {part for text in values for part in products_in(text)}
    is_in_blocks = len([*groupby(texts)]) == len(values) and min(values.values()) > 1
    every = _only(table, "All rows are of one line", column, EVERY_VALUE)
    if len(products) > 1 and (
        mentions(words, known.MODEL) or (mentions(words, extra_vocabulary.ROUTING) and is_in_blocks)
    ):
        detail = f"'{label}' has several values, and all rows were read as one line. Which are meant?"
        table.notes.ask("product", detail, [every, *_product_choices(rows, column)])
    elif idle := [
        text
        for text, key in keys.items()
        if key in extra_vocabulary.OUT_OF_USE | extra_vocabulary.PER_LOT
        or (mentions(words, extra_vocabulary.STATUS) and key in extra_vocabulary.NO)
    ]:
        found = [row for row, text in zip(rows.tasks, texts, strict=True) if text in idle]
        cause = "are per lot, and" if keys[idle[0]] in extra_vocabulary.PER_LOT else "may be out of use, but"
        detail = f"By '{label}', these rows {cause} were read as tasks of every unit: {table.row_numbers(found)}."
        table.notes.ask("row_status", detail, [every, table.with_rows("Leave them out", "skip_rows", found)])
    elif (
        mentions(words, extra_vocabulary.STATUS)
        and set(keys.values()) - {""} <= extra_vocabulary.YES | extra_vocabulary.NO
    ):
        detail = f"Only some rows are marked under '{label}', and all were read as tasks."
        marked = [
            table.with_rows(
                f"Leave out those marked {text or 'with nothing'}",
                "skip_rows",
                (row for row, own in zip(rows.tasks, texts, strict=True) if own == text),
            )
            for text in values
        ]
        table.notes.ask("row_status", detail, [every, *marked])


def _settle_repeats(rows: Rows, filtered: set[int]) -> None:
    table, wanted = rows.table, rows.table.options.repeated_ids
    is_merged = wanted == "sum" or bool(table.roles["model"])
    by_id = defaultdict(list)
    for row in rows.tasks if not rows.is_numbered or is_merged else ():
        by_id[rows.label(row) or row].append(row)
    if wanted == "number" or not (repeats := [own for own in by_id.values() if len(own) > 1]):
        rows.is_numbered |= wanted == "number"
        return
    links = {*table.roles["predecessors"], *table.roles["successors"]}

    def differs_only_in_links(own: list[int]) -> bool:
        rest = {
            tuple(text for column, text in enumerate(table.sheet.texts[row]) if column not in links and text)
            for row in own
        }
        return len(rest) == 1 and len({tuple(table.sheet.text(row, one) for one in links) for row in own}) == len(own)

    if is_merged or all(map(differs_only_in_links, repeats)):
        for first, *others in repeats:
            rows.continued[first] = [*rows.continued.get(first, ()), *others]
        rows.skip([row for own in repeats for row in own[1:]], "continued")
        return
    has_links = bool(table.matrix) or any(map(rows.is_linked, rows.tasks))
    (ids,), parting = table.roles["id"], [one for one in _parting_columns(rows) if one not in filtered]
    is_a_description = table.header(ids).certainty < CERTAIN or table.header(ids).role == "name"
    is_a_description &= not table.is_numeric(ids) and (
        is_wordy(table.values(ids)) or not any(any(map(str.isdigit, one)) or len(one) < 3 for one in table.values(ids))
    )
    rows.is_numbered = is_a_description and not table.options.id_column and not has_links
    is_asked = any(question.code == "product" for question in table.notes.questions)
    second = next((row for row, kind in rows.others.items() if kind == "header"), None)
    if is_asked or (rows.is_numbered and not (parting or second)):
        return
    choices = [choice("Each row is a task: number the rows", repeated_ids="number")] * (not has_links)
    choices.append(choice("Add up the rows of each id", repeated_ids="sum"))
    choices += (one for column in parting for one in _product_choices(rows, column))
    if second is not None:
        number = table.sheet.row_number(second)
        choices += [
            choice("Only the first table", last_row=number - 1),
            choice("Only from the second header on", header_row=number),
        ]
    done = ", so the rows were numbered" * rows.is_numbered
    table.notes.ask(
        "repeated_ids", f"Ids are repeated, in rows {table.row_numbers(repeats[0])} for one{done}.", choices
    )


def _parting_columns(rows: Rows) -> list[int]:
    """Those with few values, within each of which no id is repeated."""
    table, ids = rows.table, [rows.label(row) for row in rows.tasks]
    columns = ((one, [table.sheet.text(row, one) for row in rows.tasks]) for one in table.free[:_MOST_COLUMNS_TRIED])
    return [
        column
        for column, texts in columns
        if len(set(texts)) <= min(_MOST_VALUES, len(texts) / 2) and len(set(zip(texts, ids, strict=True))) == len(ids)
    ]
