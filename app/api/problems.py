"""Every error as RFC 9457 `application/problem+json`."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

import structlog
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from app.api.queries import PageQuery
from app.logs import cause
from app.store import DATABASE_ERRORS, Conflict, NotFound, ReadOnly, Unusable
from app.store.lookup import Changed
from app.store.submission import QueueFull
from balancing import Fault, InvalidInput, Question, Unreadable
from balancing.model.parsing import field_faults, printable

MEDIA_TYPE = "application/problem+json"
RETRY_SOON = {"Retry-After": "2"}


class Problem(BaseModel):
    """An error, after RFC 9457."""

    type: str
    title: str
    status: int
    code: str = Field(description="Stable name of the kind of error.")
    detail: str
    errors: list[Fault] | None = Field(None, description="On a 422: every cause.")
    questions: list[Question] | None = Field(None, description="On an import's 422: ways to read the files after all.")


def problem(
    status: int,
    code: str,
    detail: str,
    headers: Mapping[str, str] | None = None,
    errors: list[Fault] | None = None,
    questions: list[Question] | None = None,
) -> Response:
    title = HTTPStatus(status).phrase
    body = Problem(
        type="about:blank", title=title, status=status, code=code, detail=detail, errors=errors, questions=questions
    )
    return Response(body.model_dump_json(exclude_none=True), status, headers, MEDIA_TYPE)


class Refused(Exception):
    def __init__(self, status: int, code: str, detail: str) -> None:
        self.response = problem(status, code, detail)


def parameter_faults(model: type[BaseModel], errors: Sequence[Any]) -> list[Fault]:
    """Turn FastAPI's errors in a query into faults. A list's filter is named without the place of its wrong value."""
    end = 2 if issubclass(model, PageQuery) else None
    return field_faults(model, None, [error | {"loc": error["loc"][1:end]} for error in errors])


def _answer(request: Request, error: Exception) -> Response:
    match error:
        case RequestValidationError():
            query = next((field.field_info.annotation for field in request.scope["route"].dependant.query_params), None)
            return _answer(request, InvalidInput(parameter_faults(query or Fault, error.errors())))
        case InvalidInput():
            is_import = request.scope["path"].endswith("/lines/import")
            questions = error.questions if isinstance(error, Unreadable) else [] if is_import else None
            return problem(422, "invalid_input", str(error), errors=error.faults, questions=questions)
        case Refused():
            return error.response
        case NotFound():
            return problem(404, "not_found", printable(error))
        case ReadOnly():
            return problem(403, "read_only", str(error))
        case Conflict():
            return problem(409, "conflict", str(error))
        case Changed():
            return problem(412, "precondition_failed", str(error))
        case QueueFull():
            return problem(429, "queue_full", str(error), {"Retry-After": "10"})
        case ClientDisconnect():
            return problem(400, "incomplete_body", "the connection closed before the body was complete")
        case HTTPException():
            code = HTTPStatus(error.status_code).name.lower()
            detail = f"{error.detail}: {request.method} {printable(request.scope['path'])}"
            return problem(error.status_code, code, detail, _allowed(request) if error.status_code == 405 else None)
        case Unusable():
            return problem(503, "database_unavailable", f"the database cannot be used: {error}", RETRY_SOON)
    structlog.get_logger().warning("database_away", cause=cause(error))
    return problem(503, "database_unavailable", "the database cannot be reached; try again shortly", RETRY_SOON)


def _allowed(request: Request) -> dict[str, str]:
    """The router knows only the first route with this path."""
    template = getattr(request.scope.get("route"), "path", None)
    return {"Allow": ", ".join(request.app.openapi()["paths"].get(template, ["get"])).upper()}


def install(app: FastAPI) -> None:
    async def answer(request: Request, error: Exception) -> Response:
        return _answer(request, error)

    known = (RequestValidationError, InvalidInput, Refused, NotFound, Conflict, Changed, QueueFull, ClientDisconnect)
    for kind in (*known, ReadOnly, HTTPException, Unusable, *DATABASE_ERRORS):
        app.add_exception_handler(kind, answer)
