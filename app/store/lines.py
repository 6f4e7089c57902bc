"""Stored lines. They never change."""

from collections.abc import Sequence
from datetime import UTC, datetime

from pydantic import Field
from sqlalchemy import Connection, delete, exc, insert, select

from app.store.database import Conflict, Database, new_id
from app.store.lookup import checked_id, missing, one, page
from app.store.tables import lines
from balancing.model.balance import Output
from balancing.model.line import Line
from balancing.model.request import Layout
from balancing.model.summary import Summary, line_warnings, summarise


class LineOverview(Output):
    """A stored line without its tasks."""

    id: str
    name: str | None
    time_unit: str | None
    created_at: datetime
    summary: Summary
    warnings: list[str] = Field(description="Legal, but perhaps not what was meant.")


def describe(line: Line, warnings: Sequence[str] = (), layout: Layout = "straight") -> LineOverview:
    """Give a line its id, ready to be stored."""
    return LineOverview(
        id=new_id(),
        name=line.name,
        time_unit=line.time_unit,
        created_at=datetime.now(UTC),
        summary=summarise(line),
        warnings=[*warnings, *line_warnings(line, layout)],
    )


def insert_line(connection: Connection, line: Line, overview: LineOverview, is_inline: bool) -> None:
    row = {"id": overview.id, "name": line.name, "created_at": overview.created_at, "is_inline": is_inline}
    documents = {"overview": overview.model_dump_json(), "document": line.model_dump_json(exclude_defaults=True)}
    connection.execute(insert(lines), row | documents)


def add(database: Database, line: Line, warnings: Sequence[str] = (), layout: Layout = "straight") -> LineOverview:
    overview = describe(line, warnings, layout)
    with database.write() as connection:
        insert_line(connection, line, overview, is_inline=False)
    return overview


def get(database: Database, line_id: str) -> tuple[Line, LineOverview]:
    with database.read() as connection:
        row = one(connection, select(lines.c.overview, lines.c.document), lines, line_id)
    return Line.model_validate_json(row.document), LineOverview.model_validate_json(row.overview)


def listed(database: Database, limit: int, cursor: str | None) -> tuple[list[LineOverview], str | None]:
    with database.read() as connection:
        rows, next_cursor = page(connection, select(lines.c.id, lines.c.overview), lines, limit, cursor)
    return [LineOverview.model_validate_json(row.overview) for row in rows], next_cursor


def remove(database: Database, line_id: str) -> None:
    try:
        with database.write() as connection:
            if not connection.execute(delete(lines).where(lines.c.id == checked_id(lines, line_id))).rowcount:
                raise missing(lines, line_id)
    except exc.IntegrityError:
        raise Conflict("the line has jobs; delete them first") from None
