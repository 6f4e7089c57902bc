"""What callers do with studies: read, list, stop and delete. Whoever locks both takes the jobs' rows first."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any

from sqlalchemy import Row, delete, select, update

from app.store import views
from app.store.database import NotFound
from app.store.documents import Document
from app.store.jobs import stop as stop_job
from app.store.lookup import Listing, check_version, one, page
from app.store.requests import View
from app.store.tables import jobs, studies
from app.store.workspaces import Fenced, Workspace


def get(workspace: Workspace, study_id: str, view: View = "full") -> views.Served:
    with workspace.read() as connection:
        return views.whole_study(connection, one(connection, views.STUDIES[view], studies, study_id), view)


def listed(workspace: Workspace, listing: Listing, view: View) -> tuple[list[Document], str | None]:
    with workspace.read() as connection:
        rows, cursor = page(connection, views.STUDIES[view], studies, listing)
        return views.study_items(connection, rows, view), cursor


def stop(workspace: Workspace, study_id: str, versions: Collection[int] | None = None) -> None:
    """All its jobs are marked at once, so that one which a worker takes meanwhile stops too."""
    with workspace.write() as connection:
        own = _locked_jobs(connection, study_id, versions)
        is_open = (jobs.c.study_id == study_id) & jobs.c.status.not_in(views.ENDED)
        connection.execute(update(jobs).where(is_open).values(stop_requested=True))
    for job in own:
        if job.status == "queued":
            with suppress(NotFound):
                stop_job(workspace, job.id)


def remove(workspace: Workspace, study_id: str, versions: Collection[int] | None = None) -> None:
    with workspace.write() as connection:
        _locked_jobs(connection, study_id, versions)
        connection.execute(delete(jobs).where(jobs.c.study_id == study_id))
        connection.execute(delete(studies).where(studies.c.id == study_id))


def _locked_jobs(connection: Fenced, study_id: str, versions: Collection[int] | None) -> Sequence[Row[Any]]:
    study = one(connection, select(studies.c.version), studies, study_id)
    query = select(*jobs.c["id", "status", "version"]).where(jobs.c.study_id == study_id).order_by(jobs.c.id)
    own = connection.execute(query.with_for_update()).all()
    check_version(studies, study.version + sum(job.version for job in own), versions)
    return own
