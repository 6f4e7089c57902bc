"""This module writes a balance, a line's precedence diagram or a blank template as the bytes of a file.

Jinja, which the charts need, and XlsxWriter are slow to load. So they are imported only when they are needed.
"""

from typing import Literal

from balancing.formats.writing.tables import balance_csv, template_csv
from balancing.model.balance import Balance
from balancing.model.insertion import Insertion
from balancing.model.line import Line

ExportFormat = Literal["csv", "xlsx", "svg", "diagram", "html"]


def export(line: Line, balance: Balance, format: ExportFormat, *, in_words: bool = False) -> bytes:
    """Return a balance of the line as a file.

    `csv` is a table of tasks and `xlsx` is a workbook; both can be imported again. `svg` is the load chart or the
    Gantt chart, `diagram` is the precedence diagram in SVG, and `html` is the printable report.
    With `in_words`, a workbook has headers for people in place of the names of the API's fields.
    """
    # If the balance inserted stations, the station numbers in the line must shift to match it.
    if insertion := Insertion.from_balance(balance):
        line = insertion.renumber_line(line)
    if format == "csv":
        return balance_csv(line, balance)
    if format == "xlsx":
        from balancing.formats.writing.workbooks import balance_xlsx

        return balance_xlsx(line, balance, in_words)

    from balancing.charts import diagram, report

    renderers = {"svg": report.overview_chart, "diagram": diagram.precedence_diagram, "html": report.html_report}
    return renderers[format](line, balance).encode()


def diagram_of(line: Line) -> bytes:
    """Return the precedence diagram of a line, without any balance, as an SVG file."""
    from balancing.charts.diagram import precedence_diagram

    return precedence_diagram(line).encode()


def template(format: Literal["csv", "xlsx"]) -> bytes:
    """Return a blank task table for a user to fill in and import."""
    if format == "csv":
        return template_csv()
    from balancing.formats.writing.workbooks import template_xlsx

    return template_xlsx()
