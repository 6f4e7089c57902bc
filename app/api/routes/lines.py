"""These routes store, check and serve lines. A line is posted as JSON or imported from files, and never changes.

A route does its work on a thread. Workspaces take turns at the threads, so that none can stall another. The work's cost
estimates how many bytes it goes through, and costly work waits in a queue of its own.
"""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.api.bodies import Upload, parse_json_object, read_body, read_upload
from app.api.downloads import MEDIA_TYPES, file_reply
from app.api.openapi import FILE_BODY, error_responses, file_responses, json_body
from app.api.problems import RequestRefused
from app.api.queries import LineListQuery, LineQuery, TemplateQuery
from app.api.request_costs import cost_of_line, cost_of_upload
from app.api.schemas import ImportedLine, LineCheck, LinePage, Preview, StoredLine
from app.api.service import Service, ServiceDep, WorkspaceDep
from app.store import lines
from balancing import Line, ReadOptions, Unreadable, parse_line, read_files
from balancing.formats.exporting import diagram_of, template
from balancing.formats.reading.options import Suggested
from balancing.model.summary import line_warnings, summarise

router = APIRouter(prefix="/v1/lines", tags=["Lines"])


@router.post(
    "",
    status_code=201,
    response_model=StoredLine,
    responses=error_responses(413, 415, 422),
    openapi_extra=json_body(Line),
)
async def create_line(
    request: Request, query: Annotated[LineQuery, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> Response:
    """Check a line and store it."""
    body = await read_body(request, service.settings.max_body_bytes)

    def check_and_store() -> Response:
        line = parse_line(parse_json_object(body), service.limits, query.layout)
        overview = lines.add(workspace, line, layout=query.layout)
        return _line_reply(StoredLine, line, overview, is_new=True)

    return await service.run_in_turn(workspace, check_and_store, cost=len(body))


@router.post(
    "/import",
    status_code=201,
    response_model=ImportedLine,
    responses=error_responses(400, 413, 415, 422),
    openapi_extra=FILE_BODY,
)
async def import_line(
    request: Request, query: Annotated[ReadOptions, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> Response:
    """Read a line from a CSV, TSV, XLSX, XLS, ODS, `.alb`, `.IN2` or JSON file, and store it.

    Send the file as the raw body or as the form field `file`. Several fields called `file` make one line together. The
    format is detected from the content.

    In the reply, `reading` says how the files were read. `questions` lists what the files leave open, each with the
    parameters that settle it. A 422 has `questions` too.
    """
    upload, options = await _read_upload_and_options(request, query, service)

    def read_and_store() -> Response:
        """Read the files as one line, store it, and build the reply."""
        imported = read_files(upload.files, options, service.limits)
        overview = lines.add(workspace, imported.line, imported.warnings, options.layout)
        return _line_reply(
            ImportedLine,
            imported.line,
            overview,
            is_new=True,
            reading=imported.reading,
            suggested=imported.suggested,
            questions=imported.questions,
        )

    return await service.run_in_turn(workspace, read_and_store, cost_of_upload(upload))


@router.post("/preview", responses=error_responses(400, 413, 415, 422), openapi_extra=FILE_BODY)
async def preview_line(
    request: Request, query: Annotated[ReadOptions, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> Preview:
    """Read files as an import would, and show the table with each column's role and each row's kind.

    Nothing is stored.
    """
    upload, options = await _read_upload_and_options(request, query, service)

    def build_preview() -> Preview:
        """Read the files. If an import would refuse them, show why in the preview rather than raise an error."""
        try:
            imported = read_files(upload.files, options, service.limits)
        except Unreadable as error:
            return Preview(
                line=None,
                errors=error.faults,
                warnings=[],
                questions=error.questions,
                reading=None,
                suggested=Suggested(),
                grid=error.grid,
            )
        return Preview(errors=[], **vars(imported))

    return await service.run_in_turn(workspace, build_preview, cost_of_upload(upload))


@router.post("/check", responses=error_responses(413, 415, 422), openapi_extra=json_body(Line))
async def check_line(
    request: Request, query: Annotated[LineQuery, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> LineCheck:
    """Check a line without storing it, and return its summary and any warnings."""
    body = await read_body(request, service.settings.max_body_bytes)

    def check() -> LineCheck:
        line = parse_line(parse_json_object(body), service.limits, query.layout)
        return LineCheck(summary=summarise(line), warnings=line_warnings(line, query.layout))

    return await service.run_in_turn(workspace, check, cost=len(body))


@router.post(
    "/diagram",
    response_class=Response,
    responses=file_responses(MEDIA_TYPES["svg"]) | error_responses(413, 415, 422),
    openapi_extra=json_body(Line),
)
async def draw_line(request: Request, service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """Draw the precedence diagram of a line, with the tasks coloured by `current_station`. Nothing is stored."""
    body = await read_body(request, service.settings.max_body_bytes)

    def draw() -> Response:
        # A U-line allows the most pins and groups, so this accepts a line that is valid on any layout.
        line = parse_line(parse_json_object(body), service.limits, layout="u")
        return file_reply(diagram_of(line), f"{line.name or ''} precedence", "svg")

    return await service.run_in_turn(workspace, draw, cost=len(body))


@router.get(
    "/template",
    response_class=Response,
    responses=file_responses(MEDIA_TYPES["xlsx"], MEDIA_TYPES["csv"]) | error_responses(422),
)
async def get_template(
    query: Annotated[TemplateQuery, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> Response:
    """Return a blank task table, to fill in and import."""
    content = await service.run_in_turn(workspace, lambda: template(query.format))
    return file_reply(content, "line template", query.format)


@router.get("", responses=error_responses(422))
async def list_lines(
    query: Annotated[LineListQuery, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> LinePage:
    """List the stored lines, newest first, without their tasks."""
    items, next_cursor = await service.run_in_turn(workspace, lambda: lines.list_page(workspace, query.listing))
    return LinePage(items=items, next_cursor=next_cursor)


@router.get("/{line_id}", response_model=StoredLine, responses=error_responses(404))
async def get_line(line_id: str, service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """Return a stored line with its tasks."""

    def load() -> Response:
        line, overview = lines.get(workspace, line_id)
        return _line_reply(StoredLine, line, overview, is_new=False)

    cost = await cost_of_line(workspace, line_id)
    return await service.run_in_turn(workspace, load, cost)


@router.delete("/{line_id}", status_code=204, response_class=Response, responses=error_responses(404, 409, 412))
def delete_line(line_id: str, request: Request, workspace: WorkspaceDep) -> None:
    """Remove a line that has no jobs, together with the balances that were posted for it."""
    if request.headers.get("if-match", "*").strip() != "*":
        lines.get(workspace, line_id)  # If there is no such line, this raises, and the reply is 404 rather than 412.
        raise RequestRefused(412, "precondition_failed", "a line never changes and has no ETag; leave out If-Match")
    lines.remove(workspace, line_id)


async def _read_upload_and_options(
    request: Request, query_options: ReadOptions, service: Service
) -> tuple[Upload, ReadOptions]:
    """Return the uploaded files and the options for reading them, which may come from both the query and the form."""
    upload = await read_upload(request, service.settings.max_body_bytes)
    if not upload.form_fields:
        return upload, query_options
    options = ReadOptions.from_pairs([*request.query_params.multi_items(), *upload.form_fields])
    return upload, options


def _line_reply(
    reply_model: type[StoredLine], line: Line, overview: lines.LineOverview, *, is_new: bool, **extra_fields: object
) -> Response:
    """Build the reply that carries a stored line together with its overview, which has its id and its summary.

    A new line gets a 201 with its location. The parts are valid already, so they are not validated again.
    """
    line_fields = {name: getattr(line, name) for name in Line.model_fields}
    fields = line_fields | dict(overview) | extra_fields
    content = reply_model.model_construct(**fields).model_dump_json()
    if is_new:
        return Response(content, 201, {"Location": f"/v1/lines/{overview.id}"}, "application/json")
    return Response(content, 200, media_type="application/json")
