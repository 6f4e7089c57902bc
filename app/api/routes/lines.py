"""Lines: given as JSON or imported from a file, and never changed."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.api.bodies import Upload, json_object, read_body, read_upload
from app.api.downloads import MEDIA_TYPES, download
from app.api.openapi import FILE_BODY, errors, files, json_body
from app.api.problems import Refused
from app.api.queries import LineQuery, LinesQuery, TemplateQuery
from app.api.request_costs import weight_of_line, weight_of_upload
from app.api.schemas import ImportedLine, LineCheck, LinePage, Preview, StoredLine
from app.api.service import Service, ServiceDep, WorkspaceDep
from app.store import lines
from balancing import Line, ReadOptions, Unreadable, parse_line, read_files
from balancing.formats.exporting import diagram_of, template
from balancing.model.summary import line_warnings, summarise

router = APIRouter(prefix="/v1/lines", tags=["Lines"])


@router.post(
    "", status_code=201, response_model=StoredLine, responses=errors(413, 415, 422), openapi_extra=json_body(Line)
)
async def create_line(
    request: Request, query: Annotated[LineQuery, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> Response:
    """Check a line and store it."""
    body = await read_body(request, service.settings.max_body_bytes)

    def create() -> Response:
        line = parse_line(json_object(body), service.limits, query.layout)
        return _reply(StoredLine, line, lines.add(workspace, line, layout=query.layout), 201)

    return await service.work_on(workspace, create, len(body))


@router.post(
    "/import",
    status_code=201,
    response_model=ImportedLine,
    responses=errors(400, 413, 415, 422),
    openapi_extra=FILE_BODY,
)
async def import_line(
    request: Request, query: Annotated[ReadOptions, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> Response:
    """Read a line from CSV, TSV, XLSX, XLS, ODS, `.alb`, `.IN2` or JSON, sent raw or as the form field `file`.

    Several fields `file` make one line. The format is told from the content. `reading` says how the files were read.
    `questions`, on a 422 too, are what they leave open, each with the parameters that settle it.
    """
    upload, options = await _upload_and_options(request, query, service)

    def create() -> Response:
        imported = read_files(upload.files, options, service.limits)
        overview = lines.add(workspace, imported.line, imported.warnings, options.layout)
        told = {"reading": imported.reading, "suggested": imported.suggested, "questions": imported.questions}
        return _reply(ImportedLine, imported.line, overview, 201, **told)

    return await service.work_on(workspace, create, weight_of_upload(upload))


@router.post("/preview", responses=errors(400, 413, 415, 422), openapi_extra=FILE_BODY)
async def preview_line(
    request: Request, query: Annotated[ReadOptions, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> Preview:
    """Read files as an import would, and show the table with each column's role and each row's kind."""
    upload, options = await _upload_and_options(request, query, service)

    def preview() -> Preview:
        try:
            return Preview(errors=[], **vars(read_files(upload.files, options, service.limits)))
        except Unreadable as refusal:
            told = {"errors": refusal.faults, "questions": refusal.questions, "grid": refusal.grid}
            return Preview.model_validate(told | {"line": None, "warnings": [], "reading": None, "suggested": {}})

    return await service.work_on(workspace, preview, weight_of_upload(upload))


async def _upload_and_options(request: Request, query: ReadOptions, service: Service) -> tuple[Upload, ReadOptions]:
    upload = await read_upload(request, service.settings.max_body_bytes)
    pairs = [*request.query_params.multi_items(), *upload.fields]
    return upload, ReadOptions.from_pairs(pairs) if upload.fields else query


@router.post("/check", responses=errors(413, 415, 422), openapi_extra=json_body(Line))
async def check_line(
    request: Request, query: Annotated[LineQuery, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> LineCheck:
    """Check a line without storing it."""
    body = await read_body(request, service.settings.max_body_bytes)

    def check() -> LineCheck:
        line = parse_line(json_object(body), service.limits, query.layout)
        return LineCheck(summary=summarise(line), warnings=line_warnings(line, query.layout))

    return await service.work_on(workspace, check, len(body))


@router.post(
    "/diagram",
    response_class=Response,
    responses=files(MEDIA_TYPES["svg"]) | errors(413, 415, 422),
    openapi_extra=json_body(Line),
)
async def draw_line(request: Request, service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """The precedence diagram of a line, coloured by `current_station`. Nothing is stored."""
    body = await read_body(request, service.settings.max_body_bytes)

    def draw() -> Response:
        line = parse_line(json_object(body), service.limits, layout="u")  # the layout that allows the most
        return download(diagram_of(line), f"{line.name or ''} precedence", "svg")

    return await service.work_on(workspace, draw, len(body))


@router.get(
    "/template", response_class=Response, responses=files(MEDIA_TYPES["xlsx"], MEDIA_TYPES["csv"]) | errors(422)
)
async def get_template(
    query: Annotated[TemplateQuery, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> Response:
    """A blank task table to fill in."""
    content = await service.work_on(workspace, lambda: template(query.format))
    return download(content, "line template", query.format)


@router.get("", responses=errors(422))
async def list_lines(query: Annotated[LinesQuery, Query()], service: ServiceDep, workspace: WorkspaceDep) -> LinePage:
    """Newest first, without the tasks."""
    items, cursor = await service.work_on(workspace, lambda: lines.listed(workspace, query.listing))
    return LinePage(items=items, next_cursor=cursor)


@router.get("/{line_id}", response_model=StoredLine, responses=errors(404))
async def get_line(line_id: str, service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """The line with its tasks."""

    def fetch() -> Response:
        return _reply(StoredLine, *lines.get(workspace, line_id), 200)

    return await service.work_on(workspace, fetch, await weight_of_line(workspace, line_id))


@router.delete("/{line_id}", status_code=204, responses=errors(404, 409, 412))
def delete_line(line_id: str, request: Request, workspace: WorkspaceDep) -> None:
    """Remove a line that has no jobs, with the balances that were posted for it."""
    if request.headers.get("if-match", "*").strip() != "*":
        lines.get(workspace, line_id)
        raise Refused(412, "precondition_failed", "a line never changes and has no ETag; leave out If-Match")
    lines.remove(workspace, line_id)


def _reply(shape: type[StoredLine], line: Line, overview: lines.LineOverview, status: int, **more: object) -> Response:
    fields = {name: getattr(line, name) for name in Line.model_fields} | dict(overview) | more
    headers = {"Location": f"/v1/lines/{overview.id}"} if status == 201 else None
    return Response(shape.model_construct(**fields).model_dump_json(), status, headers, "application/json")
