"""This module turns every error into a reply of type `application/problem+json`, as defined by RFC 9457.

"Problem" is that standard's word for an error reply. A fault is one thing that is wrong with the caller's input, and a
422 lists all of them.
"""

from collections.abc import Mapping
from http import HTTPStatus

import structlog
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, ConfigDict, Field
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from app.api.queries import PageQuery
from app.logs import describe_error
from app.store import DATABASE_ERRORS, NotFound, ReadOnly, StillInUse, UnusableDatabase
from app.store.lookup import VersionMismatch
from app.store.submission import QueueFull
from balancing import Fault, InvalidInput, Question, Unreadable
from balancing.model.parsing import field_faults, printable

PROBLEM_MEDIA_TYPE = "application/problem+json"
PROBLEM_SCHEMA_NAME = "Problem"  # the name of `ProblemDetails` in the OpenAPI document
RETRY_SOON = {"Retry-After": "2"}


class ProblemDetails(BaseModel):
    """An error, in the format of RFC 9457."""

    model_config = ConfigDict(title=PROBLEM_SCHEMA_NAME)

    type: str
    title: str
    status: int
    code: str = Field(description="Stable name of the kind of error.")
    detail: str
    errors: list[Fault] | None = Field(None, description="On a 422: every cause.")
    questions: list[Question] | None = Field(None, description="On an import's 422: ways to read the files after all.")


def problem_response(
    status: int,
    code: str,
    detail: str,
    headers: Mapping[str, str] | None = None,
    errors: list[Fault] | None = None,
    questions: list[Question] | None = None,
) -> Response:
    """Build an error reply. `code` is a stable name for programs to test, and `detail` explains it to people."""
    title = HTTPStatus(status).phrase
    body = ProblemDetails(
        type="about:blank", title=title, status=status, code=code, detail=detail, errors=errors, questions=questions
    )
    return Response(body.model_dump_json(exclude_none=True), status, headers, PROBLEM_MEDIA_TYPE)


class RequestRefused(Exception):
    """Raised while a request is handled, to answer it with an error of this HTTP status."""

    def __init__(self, status: int, code: str, detail: str) -> None:
        self.response = problem_response(status, code, detail)


def install_error_handlers(app: FastAPI) -> None:
    """Make the application answer each error that it expects with a problem reply."""
    for error_type in (RequestValidationError, InvalidInput, RequestRefused, ClientDisconnect, HTTPException):
        app.add_exception_handler(error_type, _handle_request_error)
    for store_error_type in (
        NotFound,
        ReadOnly,
        StillInUse,
        VersionMismatch,
        QueueFull,
        UnusableDatabase,
        *DATABASE_ERRORS,
    ):
        app.add_exception_handler(store_error_type, _handle_store_error)


async def _handle_request_error(request: Request, error: Exception) -> Response:
    """Return the reply to an error in the request itself: its path, method, parameters or body."""
    match error:
        case RequestValidationError():
            return _invalid_input_response(request, InvalidInput(_query_faults(request, error)))
        case InvalidInput():
            return _invalid_input_response(request, error)
        case RequestRefused():
            return error.response
        case ClientDisconnect():
            return problem_response(400, "incomplete_body", "the connection closed before the body was complete")
        case HTTPException():
            return _routing_error_response(request, error)
    raise error


async def _handle_store_error(_request: Request, error: Exception) -> Response:
    """Return the reply to an operation that the store refused, or that failed because of the database."""
    match error:
        case NotFound():
            return problem_response(404, "not_found", printable(error))
        case ReadOnly():
            return problem_response(403, "read_only", str(error))
        case StillInUse():
            return problem_response(409, "conflict", str(error))
        case VersionMismatch():
            return problem_response(412, "precondition_failed", str(error))
        case QueueFull():
            return problem_response(429, "queue_full", str(error), {"Retry-After": "10"})
        case UnusableDatabase():
            return problem_response(503, "database_unavailable", f"the database cannot be used: {error}", RETRY_SOON)
    # Any other error comes from the database's driver. Its text is for the log, and not for the caller.
    structlog.get_logger().warning("database_away", cause=describe_error(error))
    detail = "the database cannot be reached; try again shortly"
    return problem_response(503, "database_unavailable", detail, RETRY_SOON)


def _invalid_input_response(request: Request, error: InvalidInput) -> Response:
    """Build the 422 that lists the faults of the input.

    The reply to an import always has `questions`, which offer other ways to read the files, even if there are none.
    """
    questions: list[Question] | None = None
    if isinstance(error, Unreadable):
        questions = error.questions
    elif request.scope["path"].endswith("/lines/import"):
        questions = []
    return problem_response(422, "invalid_input", str(error), errors=error.faults, questions=questions)


def _query_faults(request: Request, error: RequestValidationError) -> list[Fault]:
    """Turn FastAPI's errors in the query parameters into faults."""
    # The route's query model serves to suggest a name for a misspelt parameter. Without one, any model will do.
    query_fields = request.scope["route"].dependant.query_params
    query_model = query_fields[0].field_info.annotation if query_fields else Fault

    relocated_errors = []
    for parameter_error in error.errors():
        # FastAPI gives a location such as ("query", "status", 1), for the second value of the parameter `status`.
        _, *location = parameter_error["loc"]
        if issubclass(query_model, PageQuery):  # A list's filter is named without the index of its wrong value.
            location = location[:1]
        relocated_errors.append(parameter_error | {"loc": tuple(location)})
    return field_faults(query_model, None, relocated_errors)


def _routing_error_response(request: Request, error: HTTPException) -> Response:
    """Build the reply to an error that the framework raised, such as an unknown path or a method that it lacks."""
    status = HTTPStatus(error.status_code)
    detail = f"{error.detail}: {request.method} {printable(request.scope['path'])}"
    headers = None
    if status == HTTPStatus.METHOD_NOT_ALLOWED:
        headers = {"Allow": _allowed_methods(request)}
    return problem_response(error.status_code, status.name.lower(), detail, headers)


def _allowed_methods(request: Request) -> str:
    """Return the methods of the request's path, as the value of an `Allow` header.

    The router knows only the first route with this path, so the methods are taken from the OpenAPI document. A path
    that is not in the document, such as a static file's, allows only GET.
    """
    path_template = getattr(request.scope.get("route"), "path", None)
    methods = request.app.openapi()["paths"].get(path_template, ["get"])
    return ", ".join(methods).upper()
