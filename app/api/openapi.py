"""The parts of the OpenAPI document that FastAPI cannot see, because the routes read their own bodies and headers."""

import json
from functools import cache
from typing import Any, get_args

from fastapi import FastAPI
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from app.api.examples import EXAMPLES, TABLE
from app.api.long_polling import LONGEST_WAIT
from app.api.problems import MEDIA_TYPE, Problem
from app.api.queries import VIEW_DESCRIPTION
from app.api.requests import BalanceRequest, JobRequest, StudyRequest
from app.api.schemas import JobEnded, StudyEnded
from app.store.requests import View

Responses = dict[int | str, dict[str, Any]]

DESCRIPTION = """Balances assembly lines. Post a line and a question to `/v1/jobs`, then poll or wait for the job.

Every error is `application/problem+json`; a 422 lists all its causes in `errors`. In the examples, `$URL` is this
service, and `$LINE`, `$JOB`, `$STUDY` and `$BALANCE` are ids from earlier replies."""

_REFERENCE = "#/components/schemas/{model}"
_MEANINGS = {
    400: "The URL is past 64 KB. Send so many options as form fields.",
    401: "Keys are set, and none of them was sent.",
    403: "A foreign `Host`, or a write with a read key or from another site's page.",
    404: "There is none with this id.",
    409: "The line has jobs or studies.",
    412: "`If-Match` names no current `ETag`.",
    413: "The body is past the limit.",
    415: "The body is compressed.",
    422: "Bad input. `errors` lists every cause, and nothing was stored.",
    429: "The workspace's queue is full. See `Retry-After`.",
    503: "The database is away or, for `/readyz`, the service cannot work. See `Retry-After`.",
}
_EVENTS: dict[str, type[BaseModel]] = {"job.ended": JobEnded, "study.ended": StudyEnded}
_BINARY = {"type": "string", "format": "binary"}
_FILE = _BINARY | {"description": "Repeat it for several files that make one line."}


def _header(name: str, description: str) -> dict[str, Any]:
    return {"name": name, "in": "header", "required": False, "schema": {"type": "string"}, "description": description}


PREFER = _header("Prefer", f"`wait=N` holds the reply until it ends, for N seconds at most (up to {LONGEST_WAIT}).")
IF_NONE_MATCH = _header("If-None-Match", "The `ETag` of the last reply.")
IF_MATCH = _header("If-Match", "An `ETag`: do this only if it has not changed since.")
IDEMPOTENCY_KEY = _header(
    "Idempotency-Key", "The same key and body give the same job or study, for as long as it is stored."
)
VIEW = {
    "name": "view",
    "in": "query",
    "required": False,
    "schema": {"type": "string", "enum": list(get_args(View))},
    "description": VIEW_DESCRIPTION,
}
FILE_BODY = {
    "requestBody": {
        "required": True,
        "description": "A raw file may have any content type, such as `text/csv`. Its format is told from its content.",
        "content": {
            "multipart/form-data": {"schema": {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}},
            "application/octet-stream": {"schema": _BINARY, "example": TABLE},
        },
    }
}


def _of(model: type[BaseModel]) -> dict[str, Any]:
    return {"schema": {"$ref": _REFERENCE.format(model=model.__name__)}}


def errors(*statuses: int) -> Responses:
    return {
        status: {"description": _MEANINGS[status], "content": {MEDIA_TYPE: _of(Problem)}}
        for status in sorted({*statuses, 401, 403, 503})
    }


def files(*media_types: str) -> Responses:
    """Generated clients go by the first type that they know, and must keep the bytes as they are."""
    content = {"application/octet-stream": {"schema": _BINARY}} | {media_type: {} for media_type in media_types}
    return {200: {"description": "The file.", "content": content}}


def json_body(model: type[BaseModel]) -> dict[str, Any]:
    return {"requestBody": {"required": True, "content": {"application/json": _of(model)}}}


def install(app: FastAPI) -> None:
    generate = app.openapi
    app.openapi = cache(lambda: _completed(generate()))  # type: ignore[method-assign]


def _make_fit_for_generators(schema: dict[str, Any]) -> None:
    """Generators name a nested type by its title, so titles clash. And they send or require a field with a default."""
    for name, field in schema.get("properties", {}).items():
        field.pop("title", None)
        if "default" in field and name not in schema.get("required", ()):
            field["x-default"] = default = field.pop("default")
            if default not in (None, [], {}):
                field["description"] = f"{field.get('description', '')} Default: `{json.dumps(default)}`.".strip()


def _webhook(name: str, event: type[BaseModel]) -> dict[str, Any]:
    return json_body(event) | {
        "operationId": name.replace(".", "_"),
        "description": "Sent to the `callback_url` at least once, signed as Standard Webhooks 1.0 lays down.",
        "responses": {"2XX": {"description": "Delivered. After any other reply but 410 it is sent again, for 3 days."}},
    }


def _completed(document: dict[str, Any]) -> dict[str, Any]:
    models: list[type[BaseModel]] = [JobRequest, StudyRequest, BalanceRequest, Problem]
    _, inputs = models_json_schema([(model, "validation") for model in models], ref_template=_REFERENCE)
    _, events = models_json_schema([(event, "serialization") for event in _EVENTS.values()], ref_template=_REFERENCE)
    schemas = (
        inputs["$defs"]
        | events["$defs"]
        | document["components"]["schemas"]
        | {name: inputs["$defs"][name] for name in ("Line", "Task")}
    )
    for schema in schemas.values():
        _make_fit_for_generators(schema)
    document["webhooks"] = {name: {"post": _webhook(name, event)} for name, event in _EVENTS.items()}
    key = {"type": "http", "scheme": "bearer", "description": "Needed where the service has keys."}
    document["components"] = {
        "schemas": {name: schemas[name] for name in sorted(schemas) if not name.endswith("ValidationError")},
        "securitySchemes": {"key": key},
    }
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            responses, example = operation["responses"], EXAMPLES[operation["operationId"]]
            if "application/json" in responses.get("422", {}).get("content", {}):  # FastAPI's own, never sent
                del responses["422"]
            if path in ("/healthz", "/readyz"):
                del responses["401"]
            else:
                operation["security"] = [{"key": []}, {}]
            operation["description"] += f"\n\n```sh\n{example.as_curl(method)}\n```"
            if isinstance(example.body, dict):
                operation["requestBody"]["content"]["application/json"]["example"] = example.body
    return document
