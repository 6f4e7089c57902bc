"""Rows that stand for other rows: an outline's summaries, headings and totals that add up, figures under the table."""

from collections import Counter
from itertools import accumulate, takewhile

from balancing.formats.cells import extra_vocabulary
from balancing.formats.cells.header_words import mentions
from balancing.formats.cells.vocabulary import key_of, words_of
from balancing.formats.reading.questions import choice
from balancing.formats.reading.tables.roles import is_open
from balancing.formats.reading.tables.rows import Rows, adds_up, says_total
from balancing.formats.reading.tables.table import is_summary

Groups = dict[int, list[int]]  # a row, and those that it stands for
_LONGEST_FOOTER = 20
_DEEPEST_OUTLINE = 20


def skip_summaries(rows: Rows) -> None:
    _skip_totals(rows)
    _skip_figures(rows)
    groups, is_sure, is_likely = _outline(rows) or _sections(rows)
    groups = {row: members for row, members in groups.items() if row not in rows.insisted}
    if not groups:
        return
    wanted = rows.table.options.summary_rows
    is_skipped = wanted == "skip" or (wanted is None and is_likely)
    if wanted is None and not is_sure:
        choices = [
            choice("They are headings or sums", summary_rows="skip"),
            choice("They are tasks", summary_rows="keep"),
        ]
        detail = (
            f"These rows seem to stand for those next to them, and were {'skipped' if is_skipped else 'kept as tasks'}"
        )
        rows.table.notes.ask(
            "summary_rows", f"{detail}: {rows.table.row_numbers(groups)}.", choices[:: 1 if is_skipped else -1]
        )
    if is_skipped:
        rows.members = groups
        rows.skip(list(groups), "heading")


def _skip_totals(rows: Rows) -> None:
    """A row with no links is a total if it adds up those above, and its label says so in any words or is missing."""
    total, subtotal, count, found, previous = 0.0, 0.0, 0, [], -1
    doubtful = []
    for row in rows.tasks:
        amount = rows.amount(row) or 0
        if any(rows.others.get(between) in ("total", "heading") for between in range(previous + 1, row)):
            subtotal = 0.0
        previous = row
        if (adds_up(amount, total) or adds_up(amount, subtotal)) and not (rows.is_linked(row) or row in rows.insisted):
            is_unlabelled = not rows.label(row) and not (rows.is_numbered and not rows.table.roles["name"])
            is_called_one = count > 1 and says_total(f"{rows.text(row, 'id')} {rows.text(row, 'name')}")
            if is_called_one and _may_be_a_task(rows, row):
                doubtful.append(row)
            elif is_unlabelled or is_called_one:
                found.append(row)
                subtotal = 0.0
                continue
        total, subtotal, count = total + amount, subtotal + amount, count + 1
    rows.skip(found, "total")
    if doubtful:
        table = rows.table
        table.notes.ask(
            "totals",
            f"These rows were read as tasks, but add up those above them: {table.row_numbers(doubtful)}.",
            [
                table.with_rows("They are tasks", "keep_rows", doubtful),
                table.with_rows("They are totals", "skip_rows", doubtful),
            ],
        )


def _may_be_a_task(rows: Rows, row: int) -> bool:
    """As is a Total functional test, with a number of its own and more tasks after it."""
    task, name = rows.text(row, "id"), rows.text(row, "name")
    return (
        bool(task)
        and not says_total(task)
        and len(words_of(name)) > 1
        and not is_summary(name)
        and row != rows.tasks[-1]
    )


def _shape(rows: Rows, row: int) -> tuple[bool, ...]:
    """What a row looks like: its kind of id, and which of the columns that any task has it fills."""
    task = rows.text(row, "id")
    return bool(task), any(map(str.isdigit, task)) or len(task) < 3, rows.has(row, "name"), rows.has_serial(row)


def _skip_figures(rows: Rows) -> None:
    """Under the table, figures such as the work content or the headcount stand where times do."""
    table, tasks = rows.table, rows.tasks
    if table.options.last_row or table.is_export:
        return
    loose = len(
        [*takewhile(lambda row: not (rows.is_linked(row) or row in rows.insisted), tasks[: -_LONGEST_FOOTER - 1 : -1])]
    )
    sums = [0.0, *accumulate(rows.amount(row) or 0 for row in tasks)]
    breaks = [place for place in range(1, len(tasks)) if _break_before(rows, place)]
    for place in range(max(1, len(tasks) - loose), len(tasks)):
        tail, parting = tasks[place:], _break_before(rows, place)
        labels = [rows.label(row) for row in tail]
        is_figure = [
            mentions(words_of(label), extra_vocabulary.LINE_FIGURES) or key_of(label) in extra_vocabulary.LINE_FIGURES
            for label in labels
        ]
        shapes = {
            shape
            for shape, count in Counter(_shape(rows, row) for row in tasks[:place][-50:]).items()
            if 2.5 * count > min(place, 50)
        }
        is_coded = any(shape[1] for shape in shapes)
        is_unlike = shapes.isdisjoint(_shape(rows, row) for row in tail)
        # With headings or subtotals among them, the rows above add up to twice the work.
        has_sum = place > 1 and any(
            adds_up(rows.amount(row), sums[place] / times)
            for row in tail[: None if parting else 1]
            for times in (1, 2)[: 1 + bool(parting)]
        )
        is_after_total = parting == "total" and breaks[-1] >= place and _ends_the_table(rows, place, sums[place])
        is_named = key_of(labels[0]) in extra_vocabulary.LINE_FIGURES or (
            any(is_figure) and (is_unlike or has_sum or breaks == [place]) and bool(parting or is_figure[0])
        )
        is_likely = (
            is_named
            or (has_sum and (is_unlike or (parting == "gap" and not is_coded)))
            or (is_after_total and is_unlike)
        )
        is_doubtful = (
            is_after_total
            or (is_unlike and place > 2 and any(map(rows.is_linked, tasks[:place][-50:])))
            or (has_sum and place > 2 and len(tail) < 4)
            or (bool(parting) and (is_unlike or (breaks == [place] and len(tail) <= place and not is_coded)))
        )
        is_totalled = parting == "total" and any(
            kind == "total" and row > tail[-1] for row, kind in rows.others.items()
        )
        if is_likely or (is_doubtful and not is_totalled):
            _settle_figures(rows, place, is_likely, is_sure=is_likely and all(is_figure))
            return


def _break_before(rows: Rows, place: int) -> str | None:
    between = range(rows.tasks[place - 1] + 1, rows.tasks[place])
    if any(rows.others.get(row) == "total" for row in between):
        return "total"
    return "gap" if any(rows.others.get(row) in (None, "figure") for row in between) else None


def _ends_the_table(rows: Rows, place: int, total: float) -> bool:
    totals = [row for row, kind in rows.others.items() if kind == "total"]
    return max(totals) < rows.tasks[place] and any(adds_up(rows.amount(row), total) for row in totals)


def _settle_figures(rows: Rows, place: int, is_likely: bool, is_sure: bool) -> None:
    table, tail, number = rows.table, rows.tasks[place:], rows.table.sheet.row_number
    if not is_sure:
        ending = choice(
            f"The tasks end with row {number(rows.tasks[place - 1])}", last_row=number(rows.tasks[place - 1])
        )
        choices = [ending, table.with_rows("They are tasks", "keep_rows", tail)]
        if is_likely:
            detail = f"These rows were taken for figures under the table, and skipped: {table.row_numbers(tail)}."
        elif len(tail) > 1:
            detail = f"These rows were read as tasks, but may be figures under the table: {table.row_numbers(tail)}."
        else:
            detail = f"Row {number(tail[0])} was read as a task, but it may be a total."
        table.notes.ask("figures", detail, choices[:: 1 if is_likely else -1])
    if is_likely:
        rows.skip(tail, "figure")


def _outline(rows: Rows) -> tuple[Groups, bool, bool] | None:
    """By a column of levels, by ids such as 1 and 1.1, or by indented names. And whether that is sure, or likely."""
    table, sheet = rows.table, rows.table.sheet
    if table.is_export or table.options.level_column == "none":
        return None
    for column in table.roles["level"] or table.having("level"):
        texts = [sheet.text(row, column) for row in rows.tasks]
        levels = [int(text) if text.isdecimal() and len(text) < 3 else 0 for text in texts]
        groups, is_named = (
            _under(rows.tasks, levels),
            not is_open(table, "level") or "".join(table.words(column)) in extra_vocabulary.OUTLINE,
        )
        if groups and (is_named or _all_add_up(rows, groups)):
            table.roles["level"] = [column]
            return groups, True, True
    numbered = [*table.roles["id"], *(one for one in table.free if "".join(table.words(one)) in extra_vocabulary.WBS)]
    for groups in (*(_by_numbers(rows, column) for column in numbered), _by_indents(rows)):
        if groups:
            is_sure = _all_add_up(rows, groups)
            return groups, is_sure, is_sure
    return None


def _under(tasks: list[int], levels: list[int]) -> Groups:
    groups, open_rows = Groups(), list[tuple[int, int]]()
    for row, level in zip(tasks, levels, strict=True):
        open_rows = [(above, depth) for above, depth in open_rows if depth < level][:_DEEPEST_OUTLINE]
        for above, _ in open_rows:
            groups.setdefault(above, []).append(row)
        open_rows.append((row, level))
    return {row: [member for member in members if member not in groups] for row, members in groups.items()}


def _by_numbers(rows: Rows, column: int) -> Groups:
    numbers = [rows.table.sheet.text(row, column).removesuffix(".0").rstrip(".") for row in rows.tasks]
    present = set(numbers)
    if not any("." in number and number.rpartition(".")[0] in present for number in numbers):
        return {}
    groups = _under(rows.tasks, [number.count(".") for number in numbers])
    number_of = dict(zip(rows.tasks, numbers, strict=True))
    within = {
        row: [one for one in members if number_of[one].startswith(f"{number_of[row]}.")]
        for row, members in groups.items()
    }
    return {row: members for row, members in within.items() if members}


def _by_indents(rows: Rows) -> Groups:
    """Only where the times bear it out, since stray spaces are common."""
    column = rows.table.column("name") if rows.table.roles["name"] else rows.table.column("id")
    cells = [str(rows.table.sheet.cell(row, column)) for row in rows.tasks]
    groups = _under(rows.tasks, [len(cell) - len(cell.lstrip()) for cell in cells])
    return groups if _all_add_up(rows, groups) and any(len(members) > 1 for members in groups.values()) else {}


def _all_add_up(rows: Rows, groups: Groups) -> bool:
    totals = ((rows.amount(row), sum(rows.amount(one) or 0 for one in members)) for row, members in groups.items())
    return all(not stated or adds_up(stated, total) for stated, total in totals)


def _sections(rows: Rows) -> tuple[Groups, bool, bool]:
    """Rows whose times are the sums of those under or above them: rows that look different, or a whole series."""
    if rows.table.is_export:
        return {}, False, False
    looks = [
        (*_shape(rows, row), len(label := rows.label(row)) > 2 and label.isupper(), label.endswith(":"))
        for row in rows.tasks
    ]
    usual = max(Counter(looks).items(), key=lambda pair: (pair[1], pair[0][0], not pair[0][4]), default=((), 0))[0]
    marked = {row for row, look in zip(rows.tasks, looks, strict=True) if look != usual}
    for order in (rows.tasks, rows.tasks[::-1]):
        if groups := _marked_sections(rows, order, marked):
            return groups, not any(rows.text(row, "id") or rows.is_numbered for row in groups), True
    for order in (rows.tasks, rows.tasks[::-1]):
        if groups := _whole_series(rows, order):
            return groups, False, False
    return {}, False, False


def _marked_sections(rows: Rows, order: list[int], marked: set[int]) -> Groups:
    runs, above = Groups(), None
    for row in order:
        if row in marked:
            above = row
        elif above is not None:
            runs.setdefault(above, []).append(row)
    groups = {
        row: run for row, run in runs.items() if adds_up(rows.amount(row), sum(rows.amount(one) or 0 for one in run))
    }
    is_borne_out = len(groups) * 2 > len(runs) and any(len(run) > 1 for run in groups.values())
    whole = sum(rows.amount(row) or 0 for row in order if row not in groups and row != order[0])
    return (
        groups
        | ({order[0]: []} if order[0] in marked - groups.keys() and adds_up(rows.amount(order[0]), whole) else {})
        if is_borne_out
        else {}
    )


def _whole_series(rows: Rows, order: list[int]) -> Groups:
    groups, total, above = Groups(), 0.0, None
    for row in order:
        if above is None and (rows.amount(row) or not groups):
            above, total = row, 0.0
        elif above is not None:
            groups.setdefault(above, []).append(row)
            total += rows.amount(row) or 0
            if total > (rows.amount(above) or 0) * 1.01:
                return {}
            above = None if adds_up(rows.amount(above), total) else above
    sizes = sorted(map(len, groups.values()))
    is_linked = any(map(rows.is_linked, groups))
    return groups if above is None and sizes and sum(sizes) - len(sizes) > 1 + is_linked else {}
