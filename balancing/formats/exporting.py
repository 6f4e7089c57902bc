"""A balance as a file of any kind."""

from typing import Literal

from balancing.charts.diagram import precedence_diagram
from balancing.charts.report import report
from balancing.charts.yamazumi import load_chart
from balancing.formats.writing.tables import balance_csv, balance_xlsx
from balancing.model.balance import Balance
from balancing.model.line import Line

ExportFormat = Literal["csv", "xlsx", "svg", "diagram", "html"]


def export(line: Line, balance: Balance, format: ExportFormat) -> bytes:
    """A table, a workbook, the load chart, the precedence diagram or the printable report."""
    if format in ("csv", "xlsx"):
        return balance_csv(line, balance) if format == "csv" else balance_xlsx(line, balance)
    return {"svg": load_chart, "diagram": precedence_diagram, "html": report}[format](line, balance).encode()
