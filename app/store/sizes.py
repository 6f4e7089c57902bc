"""The sizes of stored documents, in characters. What does not exist has none."""

import re
from collections.abc import Iterable

from sqlalchemy import Table, func, select

from app.store.lookup import ID_PATTERN, Listing, within
from app.store.requests import View, column_for
from app.store.tables import balances, jobs, lines, studies
from app.store.workspaces import Workspace


def of_line(workspace: Workspace, line_id: str) -> int:
    query = select(func.length(lines.c.document)).where(lines.c.id.in_(_well_formed([line_id])))
    with workspace.read() as connection:
        return connection.execute(query).scalar() or 0


def of_balances(workspace: Workspace, balance_ids: Iterable[str], with_lines: bool) -> int:
    query = select(func.length(balances.c.document)).where(balances.c.id.in_(_well_formed(balance_ids)))
    if with_lines:
        query = query.add_columns(func.length(lines.c.document)).where(lines.c.id == balances.c.line_id)
    with workspace.read() as connection:
        return sum(sum(row) for row in connection.execute(query))


def of_study(workspace: Workspace, study_id: str, view: View) -> int:
    """Return the size of a study's request and its jobs', which is large where each variant has a start of its own."""
    ids = _well_formed([study_id])
    own = select(func.length(column_for(studies, view))).where(studies.c.id.in_(ids))
    of_jobs = select(func.sum(func.length(column_for(jobs, view)))).where(jobs.c.study_id.in_(ids))
    with workspace.read() as connection:
        return sum(connection.execute(query).scalar() or 0 for query in (own, of_jobs))


def of_page(workspace: Workspace, table: Table, listing: Listing, view: View) -> int:
    """Return the size of what a page of jobs, studies or balances is made from."""
    text = balances.c.document if table is balances else column_for(table, view)
    with workspace.read() as connection:
        return sum(connection.execute(within(listing, select(func.length(text)), table)).scalars())


def _well_formed(ids: Iterable[str]) -> list[str]:
    return [row_id for row_id in ids if re.fullmatch(ID_PATTERN, row_id)]
