"""Saving a job's result and ending the job, and with its last job a study. The caller holds the job's row lock."""

import json
from datetime import datetime

from sqlalchemy import Connection, delete, insert, select, update

from app.store import counters, deliveries, views
from app.store.balances import insert_balance
from app.store.database import Database
from app.store.tables import jobs, results, studies
from app.store.workspaces import Fenced
from balancing.model.result import Result, ResultSummary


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
            "format": views.RESULT_FORMAT,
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
    known = jobs.c["workspace", "line_id", "study_id", "callback_url", "created_at", "started_at"]
    job = connection.execute(select(*known).where(jobs.c.id == job_id)).one()
    fenced, callback = Fenced(connection, job.workspace), deliveries.PENDING if job.callback_url else None
    connection.execute(
        update(jobs).where(jobs.c.id == job_id).values(version=jobs.c.version + 1, callback=callback, **ended)
    )
    if result:
        found = [result.balance, *result.alternatives] if result.balance else []
        stored = [insert_balance(fenced, balance, job.line_id, job_id) for balance in found]
        save_result(
            connection,
            job_id,
            result.model_copy(update={"balance": next(iter(stored), None), "alternatives": stored[1:]}),
        )
    if job.callback_url:
        rows = connection.execute(views.JOB_ITEMS["full"].where(jobs.c.id == job_id)).all()
        (item,) = views.job_items(fenced, rows, "full")
        deliveries.announce(fenced, jobs, job_id, job.callback_url, item, now)
    if job.study_id:
        end_study_if_done(fenced, job.study_id, now)
    durations = {"waiting": job.started_at - job.created_at, "solving": now - job.started_at} if job.started_at else {}
    counters.count_job(connection, status, result.outcome if result else "none", durations)


def end_study_if_done(connection: Fenced, study_id: str, now: datetime) -> None:
    """Its row is locked before its jobs are read, so that of two jobs that end together the later sees the earlier."""
    is_this = studies.c.id == study_id
    study = connection.execute(
        select(studies.c.status, studies.c.callback_url).where(is_this).with_for_update(key_share=True)
    ).one()
    statuses = set(connection.execute(select(jobs.c.status).where(jobs.c.study_id == study_id).distinct()).scalars())
    if study.status in views.ENDED or not statuses <= set(views.ENDED):
        return
    status = "failed" if "failed" in statuses else "completed" if statuses == {"completed"} else "stopped"
    ended = {"status": status, "finished_at": now, "callback": deliveries.PENDING if study.callback_url else None}
    connection.execute(update(studies).where(is_this).values(version=studies.c.version + 1, **ended))
    if study.callback_url:
        (item,) = views.study_items(connection, connection.execute(views.STUDIES["full"].where(is_this)).all(), "full")
        deliveries.announce(connection, studies, study_id, study.callback_url, item, now)
