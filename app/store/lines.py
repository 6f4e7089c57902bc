"""Stored lines. They never change."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from pydantic import Field
from sqlalchemy import delete, exc, insert, select

from app.store.database import Conflict
from app.store.ids import next_ids
from app.store.lookup import Listing, checked_id, missing, one, page
from app.store.tables import lines, task_attributes, tasks
from app.store.workspaces import Fenced, Workspace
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
    """A line that is ready to be stored. The slow work is done here, so that no lock is held during it."""

    line: Line
    document: str
    summary: Summary
    warnings: list[str]

    @classmethod
    def of(cls, line: Line, warnings: Sequence[str] = (), layout: Layout = "straight") -> "NewLine":
        document = line.model_dump_json(exclude_defaults=True)
        return cls(line, document, summarise(line), [*warnings, *line_warnings(line, layout)])


def insert_line(connection: Fenced, new: NewLine, is_inline: bool) -> LineOverview:
    """Store a line with its tasks' rows, and return its overview, which has its id."""
    line = new.line
    (line_id,) = next_ids(connection, lines)
    overview = LineOverview(
        id=line_id,
        name=line.name,
        external_id=line.external_id,
        revision=line.revision,
        time_unit=line.time_unit,
        created_at=datetime.now(UTC),
        summary=new.summary,
        warnings=new.warnings,
    )
    row = overview.model_dump(include={"id", "name", "external_id", "revision", "created_at"})
    row |= {"is_inline": is_inline, "overview": overview.model_dump_json(), "document": new.document}
    connection.execute(insert(lines), row)
    keyed = [({"line_id": overview.id, "task_id": task.id}, task) for task in line.tasks]
    connection.execute(insert(tasks), [key | {"name": task.name, "category": task.category} for key, task in keyed])
    attributes = [
        key | {"name": name, "value": value if isinstance(value, str) else json.dumps(value)}
        for key, task in keyed
        for name, value in task.attributes.items()
    ]
    if attributes:
        connection.execute(insert(task_attributes), attributes)
    return overview


def id_for(connection: Fenced, line: str | NewLine) -> str:
    """Return the id of the line that a job or a balance is about, storing the line if it came within the request."""
    return line if isinstance(line, str) else insert_line(connection, line, is_inline=True).id


def add(workspace: Workspace, line: Line, warnings: Sequence[str] = (), layout: Layout = "straight") -> LineOverview:
    new = NewLine.of(line, warnings, layout)
    with workspace.write() as connection:
        return insert_line(connection, new, is_inline=False)


def get(workspace: Workspace, line_id: str) -> tuple[Line, LineOverview]:
    with workspace.read() as connection:
        row = one(connection, select(lines.c.overview, lines.c.document), lines, line_id)
    return Line.model_validate_json(row.document), LineOverview.model_validate_json(row.overview)


def listed(workspace: Workspace, listing: Listing) -> tuple[list[LineOverview], str | None]:
    with workspace.read() as connection:
        rows, next_cursor = page(connection, select(lines.c.id, lines.c.overview), lines, listing)
    return [LineOverview.model_validate_json(row.overview) for row in rows], next_cursor


def remove(workspace: Workspace, line_id: str) -> None:
    try:
        with workspace.write() as connection:
            if not connection.execute(delete(lines).where(lines.c.id == checked_id(lines, line_id))).rowcount:
                raise missing(lines, line_id)
    except exc.IntegrityError:
        raise Conflict("the line has jobs or studies; delete them first") from None
