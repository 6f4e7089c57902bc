"""Saving a job's result and ending the job. The caller holds the job's row lock."""

import json

from sqlalchemy import Connection, delete, insert, select, update

from app.store import tallies
from app.store.balances import insert_balance
from app.store.database import Database
from app.store.tables import jobs, results
from balancing.model.result import Result, ResultSummary

RESULT_FORMAT = 4  # rises when a result gains a field. Older ones gain it as they are served


def save_result(connection: Connection, job_id: str, result: Result) -> None:
    overview = ResultSummary.model_validate(result, from_attributes=True)
    connection.execute(delete(results).where(results.c.job_id == job_id))
    connection.execute(
        insert(results),
        {
            "job_id": job_id,
            "outcome": result.outcome,
            "objective": result.objective,
            "method": result.method,
            "value": None if result.value is None else float(result.value),
            "lower_bound": None if result.lower_bound is None else float(result.lower_bound),
            "balance_id": result.balance and result.balance.id,
            "format": RESULT_FORMAT,
            "overview": overview.model_dump_json(),
            "document": result.model_dump_json(),
        },
    )


def saved_result(connection: Connection, job_id: str) -> Result | None:
    document = connection.execute(select(results.c.document).where(results.c.job_id == job_id)).scalar()
    return Result.model_validate_json(document) if document else None


def end_with_saved_result(
    database: Database, connection: Connection, job_id: str, status: str, error: dict[str, str] | None = None
) -> None:
    end(database, connection, job_id, status, saved_result(connection, job_id), error)


def end(
    database: Database,
    connection: Connection,
    job_id: str,
    status: str,
    result: Result | None,
    error: dict[str, str] | None,
) -> None:
    now = database.now(connection)
    ended = {"status": status, "finished_at": now, "lease_expires_at": None, "error": error and json.dumps(error)}
    connection.execute(update(jobs).where(jobs.c.id == job_id).values(version=jobs.c.version + 1, **ended))
    job = connection.execute(select(*jobs.c["line_id", "created_at", "started_at"]).where(jobs.c.id == job_id)).one()
    if result:
        found = [result.balance, *result.alternatives] if result.balance else []
        stored = [insert_balance(connection, balance, job.line_id, job_id) for balance in found]
        save_result(
            connection,
            job_id,
            result.model_copy(update={"balance": next(iter(stored), None), "alternatives": stored[1:]}),
        )
    durations = {"waiting": job.started_at - job.created_at, "solving": now - job.started_at} if job.started_at else {}
    tallies.count_job(connection, status, result.outcome if result else "none", durations)
