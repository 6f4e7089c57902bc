"""The printable report: an overview, then a sheet for each station or, where they work at once, for each operator."""

from datetime import date

from markupsafe import Markup

from balancing.charts.drawing import render, task_times
from balancing.charts.gantt import gantt_chart, lanes_of
from balancing.charts.yamazumi import load_chart
from balancing.model.balance import Balance
from balancing.model.insertion import Insertion
from balancing.model.line import Line


def overview(line: Line, balance: Balance) -> Markup:
    return gantt_chart(line, balance) if balance.has_schedule else load_chart(line, balance)


def report(line: Line, balance: Balance) -> Markup:
    insertion = Insertion.within(balance)
    return render(
        "report.html",
        line=line,
        balance=balance,
        chart=overview(line, balance),
        gantt_chart=gantt_chart,
        lanes_of=lanes_of,
        tasks={task.id: task for task in line.tasks},
        times=task_times(line, balance),
        returning=balance.returning,
        assignment=balance.assignment,
        old_numbers=insertion.current_numbers if insertion else {},
        own_columns=list(dict.fromkeys(name for task in line.tasks for name in task.attributes)),
        has_categories=any(task.category for task in line.tasks),
        today=date.today().isoformat(),
    )
