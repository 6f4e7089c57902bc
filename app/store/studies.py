"""This module reads, lists, stops and deletes studies on behalf of callers. A study is several jobs about one line.

The version that callers see of a study is the sum of its own and its jobs' versions. Stopping and deleting take
`allowed_versions` from the caller's `If-Match` header, and fail if the study has another version. None allows any.

To avoid deadlocks, a transaction that locks both a study and its jobs must lock the jobs first.
"""

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any

from sqlalchemy import Row, delete, select, update

from app.store import views
from app.store.database import NotFound
from app.store.documents import Document
from app.store.jobs import stop as stop_job
from app.store.lookup import Listing, check_version, fetch_one, fetch_page
from app.store.requests import View
from app.store.tables import jobs, studies
from app.store.workspaces import Workspace, WorkspaceConnection


def get(workspace: Workspace, study_id: str, view: View = "full") -> views.RenderedRow:
    """Return a study with its jobs, as the API serves it. Raise `NotFound` if the workspace has no such study."""
    with workspace.read() as connection:
        row = fetch_one(connection, views.STUDY_QUERIES[view], studies, study_id)
        return views.render_whole_study(connection, row, view)


def list_page(workspace: Workspace, listing: Listing, view: View) -> tuple[list[Document], str | None]:
    """Return one page of studies without their jobs, and the cursor of the next page if there is one."""
    with workspace.read() as connection:
        rows, next_cursor = fetch_page(connection, views.STUDY_QUERIES[view], studies, listing)
        return views.render_study_items(connection, rows, view), next_cursor


def stop(workspace: Workspace, study_id: str, allowed_versions: Collection[int] | None = None) -> None:
    """Ask all unfinished jobs of a study to stop, and then end the queued ones, each in a transaction of its own.

    All jobs are marked first, so that a job also stops if a worker claims it while the others are being ended.
    """
    with workspace.write() as connection:
        study_jobs = _lock_jobs(connection, study_id, allowed_versions)
        is_unfinished = (jobs.c.study_id == study_id) & jobs.c.status.not_in(views.END_STATUSES)
        connection.execute(update(jobs).where(is_unfinished).values(stop_requested=True))
    for job in study_jobs:
        if job.status == "queued":
            with suppress(NotFound):  # The job may have been deleted in the meantime.
                stop_job(workspace, job.id)


def remove(workspace: Workspace, study_id: str, allowed_versions: Collection[int] | None = None) -> None:
    """Delete a study and all its jobs, with their results and balances."""
    with workspace.write() as connection:
        _lock_jobs(connection, study_id, allowed_versions)
        connection.execute(delete(jobs).where(jobs.c.study_id == study_id))
        connection.execute(delete(studies).where(studies.c.id == study_id))


def _lock_jobs(
    connection: WorkspaceConnection, study_id: str, allowed_versions: Collection[int] | None
) -> Sequence[Row[Any]]:
    """Lock the rows of a study's jobs, check the study's version, and return each job's `id`, `status` and `version`.

    The rows are locked in the order of their ids, so that two such calls cannot deadlock.
    """
    study = fetch_one(connection, select(studies.c.version), studies, study_id)
    query = select(*jobs.c["id", "status", "version"]).where(jobs.c.study_id == study_id).order_by(jobs.c.id)
    study_jobs = connection.execute(query.with_for_update()).all()
    visible_version = study.version + sum(job.version for job in study_jobs)
    check_version(studies, visible_version, allowed_versions)
    return study_jobs
