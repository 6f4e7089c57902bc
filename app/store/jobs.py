"""This module reads, lists, stops and deletes jobs on behalf of callers.

A job's version rises with every change that a caller can see, and its ETag is made from it. Stopping and deleting take
`allowed_versions` from the caller's `If-Match` header, and fail if the job has another version. None allows any.
"""

from collections.abc import Collection
from typing import Any

from sqlalchemy import Row, bindparam, delete, select, update

from app.store import views
from app.store.completion import end_job_with_saved_result, end_study_if_done
from app.store.documents import Document
from app.store.lookup import Listing, check_version, checked_id, fetch_one, fetch_page, not_found
from app.store.requests import View
from app.store.tables import jobs, studies
from app.store.workspaces import Workspace, WorkspaceConnection

# These queries are built once, because callers poll jobs far more often than they do anything else.
_JOB_BY_ID_QUERIES = {
    view: query.where(jobs.c.id == bindparam("job_id")) for view, query in views.WHOLE_JOB_QUERIES.items()
}


def get(workspace: Workspace, job_id: str, view: View = "full") -> views.RenderedRow:
    """Return a job with its whole result, as the API serves it. Raise `NotFound` if the workspace has no such job."""
    with workspace.read() as connection:
        row = connection.execute(_JOB_BY_ID_QUERIES[view], {"job_id": checked_id(jobs, job_id)}).first()
        if row is None:
            raise not_found(jobs, job_id)
        return views.render_whole_job(connection, row, view)


def list_page(workspace: Workspace, listing: Listing, view: View) -> tuple[list[Document], str | None]:
    """Return one page of jobs with summaries of their results, and the cursor of the next page if there is one."""
    with workspace.read() as connection:
        rows, next_cursor = fetch_page(connection, views.JOB_ITEM_QUERIES[view], jobs, listing)
        return views.render_job_items(connection, rows, view), next_cursor


def stop(workspace: Workspace, job_id: str, allowed_versions: Collection[int] | None = None) -> None:
    """Stop a job. A queued job ends at once, and a running job ends when its worker next checks for a stop."""
    with workspace.write() as connection:
        job = _lock_job(connection, job_id, allowed_versions)
        if job.status == "queued":
            end_job_with_saved_result(workspace.database, connection.unfiltered, job_id, "stopped")
        elif job.status == "running":
            connection.execute(update(jobs).where(jobs.c.id == job_id).values(stop_requested=True))


def remove(workspace: Workspace, job_id: str, allowed_versions: Collection[int] | None = None) -> None:
    """Delete a job with its result and balances, and end its study if no other job of the study is unfinished.

    A worker that is running the job finds its row gone, and gives the job up.
    """
    with workspace.write() as connection:
        job = _lock_job(connection, job_id, allowed_versions)
        connection.execute(delete(jobs).where(jobs.c.id == job_id))
        if job.study_id:
            # Callers see the sum of the study's and its jobs' versions. That sum must rise although it loses a term.
            new_version = studies.c.version + job.version + 1
            connection.execute(update(studies).where(studies.c.id == job.study_id).values(version=new_version))
            now = workspace.database.now(connection.unfiltered)
            end_study_if_done(connection, job.study_id, now)


def _lock_job(connection: WorkspaceConnection, job_id: str, allowed_versions: Collection[int] | None) -> Row[Any]:
    """Lock a job's row, check its version, and return its `status`, `version` and `study_id`."""
    query = select(*jobs.c["status", "version", "study_id"]).with_for_update()
    job = fetch_one(connection, query, jobs, job_id)
    check_version(jobs, job.version, allowed_versions)
    return job
