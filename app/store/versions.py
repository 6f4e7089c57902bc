"""The status and the version of jobs and studies, which are far cheaper to read than their documents."""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import ColumnElement, Table, bindparam, func, select

from app.store.database import Database
from app.store.lookup import checked_id, missing
from app.store.tables import jobs, studies
from app.store.views import ENDED
from app.store.workspaces import Workspace

_IDS_A_QUERY = 5000
_OF_ITS_JOBS = select(func.coalesce(func.sum(jobs.c.version), 0)).where(jobs.c.study_id == studies.c.id)
_VERSIONS: dict[Table, ColumnElement[int]] = {
    jobs: jobs.c.version,
    studies: studies.c.version + _OF_ITS_JOBS.scalar_subquery(),
}
_STATES = {  # built once: polling is the hot path
    table: select(table.c.status, version).where(table.c.id == bindparam("row_id"))
    for table, version in _VERSIONS.items()
}


class State(NamedTuple):
    """How far a job or a study has come. Its ETag is made from the version."""

    status: str
    version: int


def state_of(workspace: Workspace, table: Table, row_id: str) -> State:
    """Return the status and the version of one job or study."""
    with workspace.read() as connection:
        row = connection.execute(_STATES[table], {"row_id": checked_id(table, row_id)}).first()
    if row is None:
        raise missing(table, row_id)
    return State(*row)


def open_versions(database: Database, wanted: Collection[tuple[Table, str]]) -> dict[str, int]:
    """The version of each of these that still exists and has not ended."""
    versions = dict[str, int]()
    with database.read() as connection:
        for table, version in _VERSIONS.items():
            ids = [row_id for kind, row_id in wanted if kind is table]
            for start in range(0, len(ids), _IDS_A_QUERY):
                query = select(table.c.id, table.c.status, version).where(
                    table.c.id.in_(ids[start : start + _IDS_A_QUERY])
                )
                versions |= {row_id: now for row_id, status, now in connection.execute(query) if status not in ENDED}
    return versions
