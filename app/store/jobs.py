"""What callers do with jobs: read, list, stop and delete."""

from collections.abc import Collection
from typing import Any

from sqlalchemy import Row, bindparam, delete, select, update

from app.store import views
from app.store.completion import end_study_if_done, end_with_saved_result
from app.store.documents import Document
from app.store.lookup import Listing, check_version, checked_id, missing, one, page
from app.store.requests import View
from app.store.tables import jobs, studies
from app.store.workspaces import Fenced, Workspace

# Built once: polling is the hot path.
_ONE_JOB = {view: query.where(jobs.c.id == bindparam("job_id")) for view, query in views.WHOLE_JOBS.items()}


def get(workspace: Workspace, job_id: str, view: View = "full") -> views.Served:
    with workspace.read() as connection:
        row = connection.execute(_ONE_JOB[view], {"job_id": checked_id(jobs, job_id)}).first()
        if row is None:
            raise missing(jobs, job_id)
        return views.whole_job(connection, row, view)


def listed(workspace: Workspace, listing: Listing, view: View) -> tuple[list[Document], str | None]:
    with workspace.read() as connection:
        rows, cursor = page(connection, views.JOB_ITEMS[view], jobs, listing)
        return views.job_items(connection, rows, view), cursor


def stop(workspace: Workspace, job_id: str, versions: Collection[int] | None = None) -> None:
    """A queued job ends at once; a running one when its worker next looks."""
    with workspace.write() as connection:
        status = _locked(connection, job_id, versions).status
        if status == "queued":
            end_with_saved_result(workspace.database, connection.unfenced, job_id, "stopped")
        elif status == "running":
            connection.execute(update(jobs).where(jobs.c.id == job_id).values(stop_requested=True))


def remove(workspace: Workspace, job_id: str, versions: Collection[int] | None = None) -> None:
    """A worker that is running the job finds its row gone, and gives it up."""
    with workspace.write() as connection:
        job = _locked(connection, job_id, versions)
        connection.execute(delete(jobs).where(jobs.c.id == job_id))
        if job.study_id:
            risen = studies.c.version + job.version + 1
            connection.execute(update(studies).where(studies.c.id == job.study_id).values(version=risen))
            end_study_if_done(connection, job.study_id, workspace.database.now(connection.unfenced))


def _locked(connection: Fenced, job_id: str, versions: Collection[int] | None) -> Row[Any]:
    job = one(connection, select(*jobs.c["status", "version", "study_id"]).with_for_update(), jobs, job_id)
    check_version(jobs, job.version, versions)
    return job
