"""A balance as a file of any kind. Jinja and XlsxWriter load slowly, so only when they are asked for."""

from typing import Literal

from balancing.formats.writing.tables import balance_csv, template_csv
from balancing.model.balance import Balance
from balancing.model.insertion import Insertion
from balancing.model.line import Line

ExportFormat = Literal["csv", "xlsx", "svg", "diagram", "html"]


def export(line: Line, balance: Balance, format: ExportFormat, *, in_words: bool = False) -> bytes:
    """A table, a workbook, the load or Gantt chart, the precedence diagram or the printable report.

    `in_words` gives a workbook headers for people in place of the fields' names.
    """
    if insertion := Insertion.within(balance):
        line = insertion.renumbered(line)
    match format:
        case "csv":
            return balance_csv(line, balance)
        case "xlsx":
            from balancing.formats.writing.workbooks import balance_xlsx

            return balance_xlsx(line, balance, in_words)
    from balancing.charts import diagram, report

    draw = {"svg": report.overview, "diagram": diagram.precedence_diagram, "html": report.report}[format]
    return draw(line, balance).encode()


def diagram_of(line: Line) -> bytes:
    from balancing.charts.diagram import precedence_diagram

    return precedence_diagram(line).encode()


def template(format: Literal["csv", "xlsx"]) -> bytes:
    """A blank task table."""
    if format == "csv":
        return template_csv()
    from balancing.formats.writing.workbooks import template_xlsx

    return template_xlsx()
