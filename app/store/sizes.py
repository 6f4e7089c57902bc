"""This module measures stored JSON without fetching it, so that the API can tell how costly a call will be.

Sizes are in characters. An id that is malformed or unknown is no error here, and adds nothing to the size.
"""

import re
from collections.abc import Iterable

from sqlalchemy import Table, func, select

from app.store.lookup import ID_PATTERN, Listing, restrict_to_page
from app.store.requests import View, request_column
from app.store.tables import balances, jobs, lines, studies
from app.store.workspaces import Workspace


def line_size(workspace: Workspace, line_id: str) -> int:
    """Return the size of a stored line."""
    query = select(func.length(lines.c.document)).where(lines.c.id.in_(_well_formed_ids([line_id])))
    with workspace.read() as connection:
        return connection.execute(query).scalar() or 0


def balances_size(workspace: Workspace, balance_ids: Iterable[str], with_lines: bool) -> int:
    """Return the total size of these balances. If `with_lines` is set, add the size of each balance's line."""
    query = select(func.length(balances.c.document)).where(balances.c.id.in_(_well_formed_ids(balance_ids)))
    if with_lines:
        query = query.add_columns(func.length(lines.c.document)).where(lines.c.id == balances.c.line_id)
    with workspace.read() as connection:
        return sum(sum(sizes) for sizes in connection.execute(query))


def study_size(workspace: Workspace, study_id: str, view: View) -> int:
    """Return the total size of a study's request and its jobs' requests.

    The total is large if each variant has a `start` of its own.
    """
    study_ids = _well_formed_ids([study_id])
    study_query = select(func.length(request_column(studies, view))).where(studies.c.id.in_(study_ids))
    job_request_size = func.length(request_column(jobs, view))
    jobs_query = select(func.sum(job_request_size)).where(jobs.c.study_id.in_(study_ids))
    with workspace.read() as connection:
        own_size = connection.execute(study_query).scalar() or 0
        jobs_size = connection.execute(jobs_query).scalar() or 0
    return own_size + jobs_size


def page_size(workspace: Workspace, table: Table, listing: Listing, view: View) -> int:
    """Return the total size of the balances on one page of a list, or of the requests on a page of jobs or studies."""
    column = balances.c.document if table is balances else request_column(table, view)
    query = restrict_to_page(select(func.length(column)), table, listing)
    with workspace.read() as connection:
        return sum(connection.execute(query).scalars())


def _well_formed_ids(ids: Iterable[str]) -> list[str]:
    """Drop any text that cannot be an id, since a NUL character in it would make the query fail."""
    return [row_id for row_id in ids if re.fullmatch(ID_PATTERN, row_id)]
