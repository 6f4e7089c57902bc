"""This module saves a job's result and ends the job. When the last job of a study ends, it ends the study too.

Everything here runs within the caller's transaction, in which the caller must already have locked the job's row. So a
job's final status, its balances, its webhook and the counters for the metrics are committed together or not at all.
"""

import json
from datetime import datetime

from sqlalchemy import Connection, delete, insert, select, update

from app.store import counters, deliveries, views
from app.store.balances import insert_balance
from app.store.database import Database
from app.store.tables import jobs, results, studies
from app.store.workspaces import WorkspaceConnection
from balancing.model.result import Result, ResultSummary


def save_result(connection: Connection, job_id: str, result: Result) -> None:
    """Store a job's result, in place of any that was saved before."""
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
            "balance_id": result.balance.id if result.balance else None,
            "format": views.RESULT_FORMAT,
            "overview": overview.model_dump_json(),
            "document": result.model_dump_json(),
        },
    )


def fetch_saved_result(connection: Connection, job_id: str) -> Result | None:
    """Return the result that was last saved for a job, or None if none was."""
    document = connection.execute(select(results.c.document).where(results.c.job_id == job_id)).scalar()
    return Result.model_validate_json(document) if document else None


def end_job_with_saved_result(
    database: Database, connection: Connection, job_id: str, status: str, error: dict[str, str] | None = None
) -> None:
    """End a job, and make whatever result a worker last saved for it the final one."""
    result = fetch_saved_result(connection, job_id)
    end_job(database, connection, job_id, status, result, error)


def end_job(
    database: Database,
    connection: Connection,
    job_id: str,
    status: str,
    result: Result | None,
    error: dict[str, str] | None,
) -> None:
    """Give a job its final status, store its result and balances, queue its webhook, and count it for the metrics.

    If the job is the last unfinished one of a study, end the study too. `error` holds the `code` and `detail` that a
    failed job shows to callers.
    """
    now = database.now(connection)
    columns = jobs.c["workspace", "line_id", "study_id", "callback_url", "created_at", "started_at"]
    job = connection.execute(select(*columns).where(jobs.c.id == job_id)).one()
    connection.execute(
        update(jobs)
        .where(jobs.c.id == job_id)
        .values(
            status=status,
            version=jobs.c.version + 1,
            finished_at=now,
            lease_expires_at=None,
            error=json.dumps(error) if error else None,
            callback=deliveries.PENDING_STATE if job.callback_url else None,
        )
    )

    workspace_connection = WorkspaceConnection(connection, job.workspace)
    if result:
        result_with_ids = _store_balances(workspace_connection, result, job.line_id, job_id)
        save_result(connection, job_id, result_with_ids)
    if job.callback_url:
        rows = connection.execute(views.JOB_ITEM_QUERIES["full"].where(jobs.c.id == job_id)).all()
        (document,) = views.render_job_items(workspace_connection, rows, "full")
        deliveries.queue_webhook(workspace_connection, jobs, job_id, job.callback_url, document, now)
    if job.study_id:
        end_study_if_done(workspace_connection, job.study_id, now)

    durations = {}
    if job.started_at:
        durations = {"waiting": job.started_at - job.created_at, "solving": now - job.started_at}
    outcome = result.outcome if result else "none"
    counters.count_ended_job(connection, status, outcome, durations)


def _store_balances(connection: WorkspaceConnection, result: Result, line_id: str, job_id: str) -> Result:
    """Store a result's balance and its alternatives, and return a copy of the result in which they have their ids."""
    best = None
    alternatives = []
    if result.balance:
        best = insert_balance(connection, result.balance, line_id, job_id)
        alternatives = [insert_balance(connection, balance, line_id, job_id) for balance in result.alternatives]
    return result.model_copy(update={"balance": best, "alternatives": alternatives})


def end_study_if_done(connection: WorkspaceConnection, study_id: str, now: datetime) -> None:
    """End a study and queue its webhook, if all its jobs have ended and the study itself has not yet."""
    is_this_study = studies.c.id == study_id
    # The study is locked before its jobs are read. If two jobs end together, the later one thus sees the earlier's end.
    study_query = select(studies.c.status, studies.c.callback_url).where(is_this_study)
    study = connection.execute(study_query.with_for_update(key_share=True)).one()
    statuses_query = select(jobs.c.status).where(jobs.c.study_id == study_id).distinct()
    job_statuses = set(connection.execute(statuses_query).scalars())
    if study.status in views.END_STATUSES or not job_statuses.issubset(views.END_STATUSES):
        return

    connection.execute(
        update(studies)
        .where(is_this_study)
        .values(
            status=_final_study_status(job_statuses),
            version=studies.c.version + 1,
            finished_at=now,
            callback=deliveries.PENDING_STATE if study.callback_url else None,
        )
    )
    if study.callback_url:
        rows = connection.execute(views.STUDY_QUERIES["full"].where(is_this_study)).all()
        (document,) = views.render_study_items(connection, rows, "full")
        deliveries.queue_webhook(connection, studies, study_id, study.callback_url, document, now)


def _final_study_status(job_statuses: set[str]) -> str:
    """Return the status of a study whose jobs have all ended. A study whose jobs were all deleted counts as stopped."""
    if "failed" in job_statuses:
        return "failed"
    if job_statuses == {"completed"}:
        return "completed"
    return "stopped"
