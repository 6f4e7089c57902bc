"""This module stores, reads, lists and deletes lines. A stored line never changes.

A line is stored as a JSON document, with a shorter overview for lists. Its tasks and their attributes are also stored
as rows, so that they can be queried with SQL. A line is inline if it came within the request for a job, a study or a
balance, rather than being posted by itself.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from pydantic import Field
from sqlalchemy import delete, exc, insert, select

from app.store.database import StillInUse
from app.store.ids import next_ids
from app.store.lookup import Listing, checked_id, fetch_one, fetch_page, not_found
from app.store.tables import lines, task_attributes, tasks
from app.store.workspaces import Workspace, WorkspaceConnection
from balancing.model.balance import Output
from balancing.model.line import Line
from balancing.model.request import Layout
from balancing.model.summary import Summary, line_warnings, summarise


class LineOverview(Output):
    """A stored line without its tasks."""

    id: str
    name: str | None
    external_id: str | None = None
    revision: str | None = None
    time_unit: str | None
    created_at: datetime
    summary: Summary
    warnings: list[str] = Field(description="Legal, but perhaps not what was meant.")


@dataclass(frozen=True)
class NewLine:
    """A line that is ready to be stored. The slow work is done in advance, so that no lock is held during it."""

    line: Line
    document: str
    summary: Summary
    warnings: list[str]

    @classmethod
    def of(cls, line: Line, warnings: Sequence[str] = (), layout: Layout = "straight") -> "NewLine":
        """Write a line's JSON and summary, and add the warnings that it draws in this layout to the given ones."""
        document = line.model_dump_json(exclude_defaults=True)
        summary = summarise(line)
        all_warnings = [*warnings, *line_warnings(line, layout)]
        return cls(line, document, summary, all_warnings)


def insert_line(connection: WorkspaceConnection, new_line: NewLine, is_inline: bool) -> LineOverview:
    """Store a line and its tasks within the caller's transaction, and return its overview, which has its new id."""
    line = new_line.line
    (line_id,) = next_ids(connection, lines)
    overview = LineOverview(
        id=line_id,
        name=line.name,
        external_id=line.external_id,
        revision=line.revision,
        time_unit=line.time_unit,
        created_at=datetime.now(UTC),
        summary=new_line.summary,
        warnings=new_line.warnings,
    )
    row = overview.model_dump(include={"id", "name", "external_id", "revision", "created_at"})
    row.update(is_inline=is_inline, overview=overview.model_dump_json(), document=new_line.document)
    connection.execute(insert(lines), row)
    _insert_tasks(connection, line, line_id)
    return overview


def _insert_tasks(connection: WorkspaceConnection, line: Line, line_id: str) -> None:
    """Store a row for each task of a line, and one for each attribute of each task."""
    task_rows = []
    attribute_rows = []
    for task in line.tasks:
        task_key: dict[str, str | None] = {"line_id": line_id, "task_id": task.id}
        task_rows.append(task_key | {"name": task.name, "category": task.category})
        for name, value in task.attributes.items():
            text = value if isinstance(value, str) else json.dumps(value)
            attribute_rows.append(task_key | {"name": name, "value": text})
    connection.execute(insert(tasks), task_rows)
    if attribute_rows:
        connection.execute(insert(task_attributes), attribute_rows)


def ensure_line_stored(connection: WorkspaceConnection, line: str | NewLine) -> str:
    """Return the id of a request's line. `line` is either that id already, or a new line, which is stored as inline."""
    if isinstance(line, str):
        return line
    return insert_line(connection, line, is_inline=True).id


def add(workspace: Workspace, line: Line, warnings: Sequence[str] = (), layout: Layout = "straight") -> LineOverview:
    """Store a line that a caller has posted by itself, and return its overview.

    `warnings` are those from reading the line. The warnings that the line itself draws in `layout` are added to them.
    """
    new_line = NewLine.of(line, warnings, layout)
    with workspace.write() as connection:
        return insert_line(connection, new_line, is_inline=False)


def get(workspace: Workspace, line_id: str) -> tuple[Line, LineOverview]:
    """Return a stored line and its overview. Raise `NotFound` if the workspace has no such line."""
    with workspace.read() as connection:
        row = fetch_one(connection, select(lines.c.overview, lines.c.document), lines, line_id)
    return Line.model_validate_json(row.document), LineOverview.model_validate_json(row.overview)


def list_page(workspace: Workspace, listing: Listing) -> tuple[list[LineOverview], str | None]:
    """Return the overviews of one page of lines, and the cursor of the next page if there is one."""
    with workspace.read() as connection:
        rows, next_cursor = fetch_page(connection, select(lines.c.id, lines.c.overview), lines, listing)
    overviews = [LineOverview.model_validate_json(row.overview) for row in rows]
    return overviews, next_cursor


def remove(workspace: Workspace, line_id: str) -> None:
    """Delete a line with its balances. This is refused while the line has jobs or studies."""
    try:
        with workspace.write() as connection:
            deleted = connection.execute(delete(lines).where(lines.c.id == checked_id(lines, line_id)))
            if deleted.rowcount == 0:
                raise not_found(lines, line_id)
    except exc.IntegrityError:
        raise StillInUse("the line has jobs or studies; delete them first") from None
