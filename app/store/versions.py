"""This module reads the status and version of jobs and studies, which is far cheaper than reading their documents.

A version rises with every change that a caller can see, and the ETag is made from it. The version of a study is the sum
of its own and its jobs' versions, so it also rises when one of the jobs changes.
"""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import ColumnElement, Table, bindparam, func, select

from app.store.database import Database
from app.store.lookup import checked_id, not_found
from app.store.tables import jobs, studies
from app.store.views import END_STATUSES
from app.store.workspaces import Workspace

_MAX_IDS_PER_QUERY = 5000
_SUM_OF_JOB_VERSIONS = select(func.coalesce(func.sum(jobs.c.version), 0)).where(jobs.c.study_id == studies.c.id)
_VERSION_COLUMNS: dict[Table, ColumnElement[int]] = {
    jobs: jobs.c.version,
    studies: studies.c.version + _SUM_OF_JOB_VERSIONS.scalar_subquery(),
}
# These queries are built once, because callers poll far more often than they do anything else.
_STATE_QUERIES = {
    table: select(table.c.status, version_column).where(table.c.id == bindparam("row_id"))
    for table, version_column in _VERSION_COLUMNS.items()
}


class StatusAndVersion(NamedTuple):
    """How far a job or a study has come."""

    status: str
    version: int


def fetch_status_and_version(workspace: Workspace, table: Table, row_id: str) -> StatusAndVersion:
    """Return the status and version of one job or study. Raise `NotFound` if the workspace has no such row."""
    with workspace.read() as connection:
        row = connection.execute(_STATE_QUERIES[table], {"row_id": checked_id(table, row_id)}).first()
    if row is None:
        raise not_found(table, row_id)
    return StatusAndVersion(*row)


def versions_of_unfinished(database: Database, awaited: Collection[tuple[Table, str]]) -> dict[str, int]:
    """Return the version of each awaited job and study, by id, leaving out those that have ended or been deleted.

    `awaited` gives the table and the id of each. They may belong to any workspace, so that all callers who are waiting
    for a change can share one round of queries.
    """
    versions: dict[str, int] = {}
    with database.read() as connection:
        for table, version_column in _VERSION_COLUMNS.items():
            ids = [row_id for row_table, row_id in awaited if row_table is table]
            for start in range(0, len(ids), _MAX_IDS_PER_QUERY):
                batch = ids[start : start + _MAX_IDS_PER_QUERY]
                query = select(table.c.id, table.c.status, version_column).where(table.c.id.in_(batch))
                for row_id, status, version in connection.execute(query):
                    if status not in END_STATUSES:
                        versions[row_id] = version
    return versions
