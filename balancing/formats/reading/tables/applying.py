"""A column for each model, which ticks the tasks that it needs or says how often."""

from fractions import Fraction

from balancing.formats.cells import extra_vocabulary
from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.factors import read_factor
from balancing.formats.cells.header_words import mentions
from balancing.formats.cells.task_lists import means_none
from balancing.formats.cells.vocabulary import key_of
from balancing.formats.reading.questions import choice
from balancing.formats.reading.tables.roles import is_open
from balancing.formats.reading.tables.table import Table

_TICKS = ("✓", "✔", "●", "○", "•", "*", "×")
_COUNTS = frozenset("23456789")


def _is_tick(text: str) -> bool:
    return text in _TICKS or key_of(text) in extra_vocabulary.YES


def _is_blank(text: str) -> bool:
    return text not in _TICKS and (means_none(text) or key_of(text) in extra_vocabulary.NO)


def units_that_need(table: Table, row: int, column: int) -> Fraction:
    text = table.sheet.text(row, column)
    if not any(map(str.isdigit, text)) and (_is_tick(text) or _is_blank(text)):
        return Fraction(_is_tick(text))
    with table.at(row, column):
        return read_factor(table.sheet.shown_cell(row, column), table.mark([column], [row]))[0]
    return Fraction(0)


def ask_about_ticks(table: Table, rows: list[int]) -> None:
    if table.is_export or table.combine == "models" or not is_open(table, "applies"):
        return
    texts = {one: {table.sheet.text(row, one) for row in rows} for one in table.free if _may_name_a_model(table, one)}
    columns = [
        column
        for column, own in texts.items()
        if any(map(_is_tick, own)) and all(_is_tick(text) or _is_blank(text) or text in _COUNTS for text in own)
    ]
    if len(columns) > 1 and not all(_is_tick(text) for column in columns for text in texts[column]):
        table.notes.ask(
            "applies",
            f"{table.named(columns)} may tick the models that need each task. Every unit was taken to need all.",
            [
                choice("Every unit needs every task", **table.keeping(columns)),
                choice("They are models, each with the tasks that it ticks", applies_column=table.labels(columns)),
            ],
        )


def _may_name_a_model(table: Table, column: int) -> bool:
    """By a word, or as a code does."""
    title = table.titles[column]
    is_code = len(title) < 4 or title.isupper() or any(map(str.isdigit, title))
    return bool(title) and (is_code or mentions(table.words(column), known.MODEL | extra_vocabulary.VARIANTS))
