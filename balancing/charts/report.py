"""This module builds the printable HTML report of a balance.

The report begins with an overview of the line. A sheet for each station follows, or a sheet for each operator if the
stations are multi-manned.
"""

from datetime import date

from markupsafe import Markup

from balancing.charts.drawing import render, task_times
from balancing.charts.gantt import gantt_chart, station_lanes
from balancing.charts.yamazumi import load_chart
from balancing.model.balance import Balance
from balancing.model.insertion import Insertion
from balancing.model.line import Line


def overview_chart(line: Line, balance: Balance) -> Markup:
    """Draw the SVG chart that sums up a balance: a Gantt chart if it has a schedule, and otherwise the load chart."""
    if balance.has_schedule:
        return gantt_chart(line, balance)
    return load_chart(line, balance)


def html_report(line: Line, balance: Balance) -> Markup:
    """Return the report as one self-contained HTML page, dated today.

    If the balance inserts new stations, `line` must already be renumbered to match it.
    """
    insertion = Insertion.from_balance(balance)
    attribute_names = dict.fromkeys(name for task in line.tasks for name in task.attributes)
    return render(
        "report.html",
        line=line,
        balance=balance,
        chart=overview_chart(line, balance),
        gantt_chart=gantt_chart,
        station_lanes=station_lanes,
        tasks={task.id: task for task in line.tasks},
        times=task_times(line, balance),
        returning=balance.returning,
        assignment=balance.assignment,
        current_numbers=insertion.current_numbers if insertion else {},
        attribute_names=list(attribute_names),
        has_categories=any(task.category for task in line.tasks),
        today=date.today().isoformat(),
    )
