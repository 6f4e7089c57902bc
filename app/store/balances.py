"""This module stores, reads and lists balances, whether a job found them or a caller posted them.

A balance is stored twice: as the JSON document that the API serves, and as rows that can be queried with SQL. The rows
describe its stations, with their tasks, schedules, equipment and use of limited quantities.
"""

from datetime import UTC, datetime
from typing import Any

from pydantic import Field
from sqlalchemy import Row, exc, insert, select

from app.store.ids import next_ids
from app.store.lines import NewLine, ensure_line_stored
from app.store.lookup import Listing, fetch_one, fetch_page, not_found
from app.store.tables import assignments, balances, lines, schedules, station_equipment, station_uses, stations
from app.store.workspaces import Workspace, WorkspaceConnection
from balancing.model.balance import Balance, BalanceSummary, Station

ColumnValues = dict[str, object]


class BalanceOverview(BalanceSummary):
    """A stored balance without its stations."""

    job_id: str | None = Field(description="Null if a caller posted it.")
    created_at: datetime


def insert_balance(connection: WorkspaceConnection, balance: Balance, line_id: str, job_id: str | None) -> Balance:
    """Store a balance within the caller's transaction, and return a copy that has its new id and its line's id.

    `job_id` names the job that found the balance, and is None if a caller posted it.
    """
    (balance_id,) = next_ids(connection, balances)
    balance = balance.model_copy(update={"id": balance_id, "line_id": line_id})
    connection.execute(
        insert(balances),
        {
            "id": balance_id,
            "line_id": line_id,
            "job_id": job_id,
            "name": balance.name,
            "created_at": datetime.now(UTC),
            "cycle_time": float(balance.cycle_time),
            "document": balance.model_dump_json(),
        },
    )
    _insert_station_details(connection, balance)
    return balance


def _insert_station_details(connection: WorkspaceConnection, balance: Balance) -> None:
    """Store the rows that describe a balance's stations, with one statement for each table that gets any."""
    for table, build_rows in _ROW_BUILDERS.items():
        rows = []
        for station in balance.stations:
            rows += [{"balance_id": balance.id} | row for row in build_rows(station)]
        if rows:
            connection.execute(insert(table), rows)


def _station_rows(station: Station) -> list[ColumnValues]:
    """Return the station's own row, which is the only one that it has in the table `stations`."""
    row = station.model_dump(include={"number", "name", "operators", "operator"})
    row.update(load=float(station.load), idle=float(station.idle), cycle=float(station.cycle))
    return [row]


def _assignment_rows(station: Station) -> list[ColumnValues]:
    """Return a row for each task of a station. On a U-line, `is_return` says whether the task is on the return leg."""
    is_u_line = station.return_tasks is not None
    return_tasks = set(station.return_tasks or ())
    return [
        {
            "task_id": task_id,
            "station": station.number,
            "position": position,
            "is_return": (task_id in return_tasks) if is_u_line else None,
        }
        for position, task_id in enumerate(station.tasks, start=1)
    ]


def _schedule_rows(station: Station) -> list[ColumnValues]:
    """Return a row for each task of each operator of a multi-manned station. Other stations have no schedule."""
    rows: list[ColumnValues] = []
    for operator_number, operator in enumerate(station.schedule or (), start=1):
        for task in operator.tasks:
            rows.append(
                {
                    "task_id": task.id,
                    "operator": operator_number,
                    "station": station.number,
                    "side": operator.side,
                    "start_time": float(task.start),
                    "end_time": float(task.end),
                }
            )
    return rows


def _equipment_rows(station: Station) -> list[ColumnValues]:
    """Return a row for each kind of equipment that a station needs."""
    return [{"station": station.number, "kind": kind} for kind in station.equipment]


def _use_rows(station: Station) -> list[ColumnValues]:
    """Return a row for each quantity, such as floor space, that a station's tasks use, with the total amount."""
    return [{"station": station.number, "name": name, "amount": float(amount)} for name, amount in station.uses.items()]


# Each function returns the rows that one station has in the table, without the `balance_id` that they all share.
_ROW_BUILDERS = {
    stations: _station_rows,
    assignments: _assignment_rows,
    schedules: _schedule_rows,
    station_equipment: _equipment_rows,
    station_uses: _use_rows,
}


def add(workspace: Workspace, balance: Balance, line: str | NewLine) -> Balance:
    """Store a balance that a caller has posted, and return it with its ids.

    `line` is the id of a stored line, or a new line, which is stored along with the balance.
    """
    try:
        with workspace.write() as connection:
            line_id = ensure_line_stored(connection, line)
            return insert_balance(connection, balance, line_id, job_id=None)
    except exc.IntegrityError:
        if isinstance(line, str):
            # The line has been deleted since the balance was checked against it.
            raise not_found(lines, line) from None
        raise


def get(workspace: Workspace, balance_id: str) -> Balance:
    """Return a stored balance. Raise `NotFound` if the workspace has no such balance."""
    with workspace.read() as connection:
        row = fetch_one(connection, select(balances.c.document), balances, balance_id)
        return Balance.model_validate_json(row.document)


def list_page(workspace: Workspace, listing: Listing) -> tuple[list[BalanceOverview], str | None]:
    """Return the overviews of one page of balances, and the cursor of the next page if there is one."""
    query = select(*balances.c["id", "job_id", "created_at", "document"])
    with workspace.read() as connection:
        rows, next_cursor = fetch_page(connection, query, balances, listing)
    return [_overview_from_row(row) for row in rows], next_cursor


def _overview_from_row(row: Row[Any]) -> BalanceOverview:
    summary = BalanceSummary.model_validate_json(row.document)
    return BalanceOverview(**dict(summary), job_id=row.job_id, created_at=row.created_at)
