"""The printable report: an overview, then a sheet for each station."""

from markupsafe import Markup

from balancing.charts.drawing import render, task_times
from balancing.charts.yamazumi import load_chart
from balancing.model.balance import Balance
from balancing.model.line import Line


def report(line: Line, balance: Balance) -> Markup:
    return render(
        "report.html",
        line=line,
        balance=balance,
        chart=load_chart(line, balance),
        tasks={task.id: task for task in line.tasks},
        times=task_times(line, balance),
        returning=balance.returning,
        assignment=balance.assignment,
    )
