"""Stored balances: a document to serve, and stations and assignments as rows to query."""

from datetime import UTC, datetime

from pydantic import Field
from sqlalchemy import exc, insert, select

from app.store.ids import next_ids
from app.store.lines import NewLine, id_for
from app.store.lookup import Listing, missing, one, page
from app.store.tables import assignments, balances, lines, schedules, station_equipment, station_uses, stations
from app.store.workspaces import Fenced, Workspace
from balancing.model.balance import Balance, BalanceSummary, Station

Row = dict[str, object]


class BalanceOverview(BalanceSummary):
    """A stored balance without its stations."""

    job_id: str | None = Field(description="Null if a caller posted it.")
    created_at: datetime


def insert_balance(connection: Fenced, balance: Balance, line_id: str, job_id: str | None) -> Balance:
    """Returns the balance with its ids."""
    (balance_id,) = next_ids(connection, balances)
    balance = balance.model_copy(update={"id": balance_id, "line_id": line_id})
    row = {
        "id": balance.id,
        "line_id": line_id,
        "job_id": job_id,
        "name": balance.name,
        "created_at": datetime.now(UTC),
    }
    connection.execute(
        insert(balances), row | {"cycle_time": float(balance.cycle_time), "document": balance.model_dump_json()}
    )
    for table, rows_of in _ROWS.items():
        if rows := [{"balance_id": balance.id} | row for station in balance.stations for row in rows_of(station)]:
            connection.execute(insert(table), rows)
    return balance


def _station_rows(station: Station) -> list[Row]:
    times = {name: float(getattr(station, name)) for name in ("load", "idle", "cycle")}
    return [station.model_dump(include={"number", "name", "operators", "operator"}) | times]


def _assignment_rows(station: Station) -> list[Row]:
    back = None if station.return_tasks is None else set(station.return_tasks)
    return [
        {
            "task_id": task,
            "station": station.number,
            "position": place,
            "is_return": None if back is None else task in back,
        }
        for place, task in enumerate(station.tasks, start=1)
    ]


def _schedule_rows(station: Station) -> list[Row]:
    return [
        {
            "task_id": task.id,
            "operator": number,
            "station": station.number,
            "side": operator.side,
            "start_time": float(task.start),
            "end_time": float(task.end),
        }
        for number, operator in enumerate(station.schedule or (), start=1)
        for task in operator.tasks
    ]


def _equipment_rows(station: Station) -> list[Row]:
    return [{"station": station.number, "kind": kind} for kind in station.equipment]


def _use_rows(station: Station) -> list[Row]:
    return [{"station": station.number, "name": name, "amount": float(amount)} for name, amount in station.uses.items()]


_ROWS = {
    stations: _station_rows,
    assignments: _assignment_rows,
    schedules: _schedule_rows,
    station_equipment: _equipment_rows,
    station_uses: _use_rows,
}


def add(workspace: Workspace, balance: Balance, line: str | NewLine) -> Balance:
    """Store a caller's own balance, of a new line or of the one with this id."""
    try:
        with workspace.write() as connection:
            return insert_balance(connection, balance, id_for(connection, line), job_id=None)
    except exc.IntegrityError:
        if isinstance(line, str):  # it was deleted meanwhile
            raise missing(lines, line) from None
        raise


def get(workspace: Workspace, balance_id: str) -> Balance:
    with workspace.read() as connection:
        return Balance.model_validate_json(one(connection, select(balances.c.document), balances, balance_id).document)


def listed(workspace: Workspace, listing: Listing) -> tuple[list[BalanceOverview], str | None]:
    with workspace.read() as connection:
        rows, cursor = page(
            connection, select(*balances.c["id", "job_id", "created_at", "document"]), balances, listing
        )
    return [
        BalanceOverview(
            **dict(BalanceSummary.model_validate_json(row.document)), job_id=row.job_id, created_at=row.created_at
        )
        for row in rows
    ], cursor
