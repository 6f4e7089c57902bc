"""Stored balances: a document to serve, and stations and assignments as rows to query."""

from datetime import UTC, datetime

from sqlalchemy import Connection, exc, insert, select

from app.store.database import Database, new_id
from app.store.lines import LineOverview, insert_line
from app.store.lookup import missing, one
from app.store.tables import assignments, balances, lines, stations
from balancing.model.balance import Balance
from balancing.model.line import Line


def insert_balance(connection: Connection, balance: Balance, line_id: str, job_id: str | None) -> Balance:
    """Returns the balance with its ids."""
    balance = balance.model_copy(update={"id": new_id(), "line_id": line_id})
    row = {"id": balance.id, "line_id": line_id, "job_id": job_id, "created_at": datetime.now(UTC)}
    connection.execute(
        insert(balances), row | {"cycle_time": float(balance.cycle_time), "document": balance.model_dump_json()}
    )
    connection.execute(
        insert(stations),
        [
            {
                "balance_id": balance.id,
                "number": station.number,
                "load": float(station.load),
                "idle": float(station.idle),
            }
            for station in balance.stations
        ],
    )
    connection.execute(
        insert(assignments),
        [
            {"balance_id": balance.id, "task_id": task, "station": station.number, "position": position}
            for station in balance.stations
            for position, task in enumerate(station.tasks, start=1)
        ],
    )
    return balance


def add(database: Database, balance: Balance, line_id: str, new_line: tuple[Line, LineOverview] | None) -> Balance:
    try:
        with database.write() as connection:
            if new_line:
                insert_line(connection, *new_line, is_inline=True)
            return insert_balance(connection, balance, line_id, job_id=None)
    except exc.IntegrityError:  # the line was deleted meanwhile
        raise missing(lines, line_id) from None


def get(database: Database, balance_id: str) -> Balance:
    with database.read() as connection:
        return Balance.model_validate_json(one(connection, select(balances.c.document), balances, balance_id).document)
