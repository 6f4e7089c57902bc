"""This module adds the parts of the OpenAPI document that FastAPI cannot see.

The routes read their own bodies and headers, so FastAPI does not know of them. Each route declares them with the
constants and helpers here. `install_document` then adds the schemas that they refer to, the webhooks, the security
scheme and an example of each call, and adapts the document to client generators.
"""

import json
from functools import cache
from typing import Any, get_args

from fastapi import FastAPI
from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode, models_json_schema

from app.api.examples import EXAMPLES, TASK_TABLE_CSV
from app.api.long_polling import MAX_WAIT_SECONDS
from app.api.problems import PROBLEM_MEDIA_TYPE, PROBLEM_SCHEMA_NAME, ProblemDetails
from app.api.queries import VIEW_DESCRIPTION
from app.api.requests import BalanceRequest, JobRequest, StudyRequest
from app.api.schemas import JobEnded, StudyEnded
from app.store.requests import View

Responses = dict[int | str, dict[str, Any]]  # the description of each reply of a route, by HTTP status

DESCRIPTION = """Balances assembly lines. Post a line and a request to `/v1/jobs`, then poll or wait for the job.

Every error is `application/problem+json`; a 422 lists all its causes in `errors`. In the examples, `$URL` is this
service, and `$EXAMPLE_LINE`, `$JOB`, `$STUDY` and `$BALANCE` are ids from earlier replies."""

_REFERENCE_TEMPLATE = "#/components/schemas/{model}"
_ERROR_DESCRIPTIONS = {
    400: "The URL is longer than 64 KB. Send a long list of options as form fields.",
    401: "The service has API keys, and none of them was sent.",
    403: "The `Host` is not the service's, or this is a write with a read-only key or from another site's page.",
    404: "There is nothing with this id.",
    409: "The line has jobs or studies.",
    412: "`If-Match` does not name the current `ETag`.",
    413: "The body is larger than the limit.",
    415: "The body is compressed.",
    422: "The input is invalid. `errors` lists every cause, and nothing was stored.",
    429: "The workspace's queue is full. See `Retry-After`.",
    503: "The database is unavailable or, for `/readyz`, the service cannot work. See `Retry-After`.",
}
_ERRORS_OF_EVERY_ROUTE = (401, 403, 503)
_PATHS_WITHOUT_KEY = ("/healthz", "/readyz")
_WEBHOOK_EVENTS: dict[str, type[BaseModel]] = {"job.ended": JobEnded, "study.ended": StudyEnded}
_BINARY_SCHEMA = {"type": "string", "format": "binary"}
_FILE_FIELD_SCHEMA = _BINARY_SCHEMA | {"description": "Repeat it for several files that make one line."}


def _header_parameter(name: str, description: str) -> dict[str, Any]:
    return {"name": name, "in": "header", "required": False, "schema": {"type": "string"}, "description": description}


PREFER = _header_parameter(
    "Prefer",
    f"`wait=N` holds the reply until the job or study ends, for N seconds at most (up to {MAX_WAIT_SECONDS}).",
)
IF_NONE_MATCH = _header_parameter("If-None-Match", "The `ETag` of the last reply.")
IF_MATCH = _header_parameter("If-Match", "An `ETag`: do this only if the job or study has not changed since.")
IDEMPOTENCY_KEY = _header_parameter(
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
        "description": "A raw file may have any content type, such as `text/csv`. "
        "Its format is detected from its content.",
        "content": {
            "multipart/form-data": {
                "schema": {"type": "object", "properties": {"file": _FILE_FIELD_SCHEMA}, "required": ["file"]}
            },
            "application/octet-stream": {"schema": _BINARY_SCHEMA, "example": TASK_TABLE_CSV},
        },
    }
}


def error_responses(*statuses: int) -> Responses:
    """Describe a route's error replies: those with the given statuses, and those that any route can send."""
    responses: Responses = {}
    for status in sorted({*statuses, *_ERRORS_OF_EVERY_ROUTE}):
        content = {PROBLEM_MEDIA_TYPE: {"schema": _schema_reference(PROBLEM_SCHEMA_NAME)}}
        responses[status] = {"description": _ERROR_DESCRIPTIONS[status], "content": content}
    return responses


def file_responses(*media_types: str) -> Responses:
    """Describe a successful reply that is a file of one of these media types.

    A generated client goes by the first type that it knows, and must keep the file's bytes as they are. So
    `application/octet-stream` is always added, as the first type.
    """
    content: dict[str, Any] = {"application/octet-stream": {"schema": _BINARY_SCHEMA}}
    for media_type in media_types:
        content[media_type] = {}
    return {200: {"description": "The file.", "content": content}}


def json_body(model: type[BaseModel]) -> dict[str, Any]:
    """Describe a required JSON body that has the shape of `model`, for a route's `openapi_extra`."""
    content = {"application/json": {"schema": _schema_reference(model.__name__)}}
    return {"requestBody": {"required": True, "content": content}}


def install_document(app: FastAPI) -> None:
    """Make `app.openapi()` return the completed document, which is built once, when it is first asked for."""
    generate_document = app.openapi
    app.openapi = cache(lambda: _complete_document(generate_document()))  # type: ignore[method-assign]


def _schema_reference(schema_name: str) -> dict[str, str]:
    return {"$ref": _REFERENCE_TEMPLATE.format(model=schema_name)}


def _complete_document(document: dict[str, Any]) -> dict[str, Any]:
    """Add to FastAPI's generated document, in place, all that FastAPI cannot see, and return it."""
    schemas = _collect_schemas(document["components"]["schemas"])
    bearer_scheme = {"type": "http", "scheme": "bearer", "description": "Needed where the service has keys."}
    document["webhooks"] = {name: {"post": _describe_webhook(name, event)} for name, event in _WEBHOOK_EVENTS.items()}
    document["components"] = {"schemas": schemas, "securitySchemes": {"key": bearer_scheme}}
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            _complete_operation(operation, path, method)
    return document


def _collect_schemas(generated_schemas: dict[str, Any]) -> dict[str, Any]:
    """Return all the document's schemas by name: those that FastAPI generated, and those of bodies and webhooks."""
    input_schemas = _schemas_of([JobRequest, StudyRequest, BalanceRequest, ProblemDetails], "validation")
    input_schemas[PROBLEM_SCHEMA_NAME] = input_schemas.pop(ProblemDetails.__name__)
    event_schemas = _schemas_of(list(_WEBHOOK_EVENTS.values()), "serialization")
    schemas = input_schemas | event_schemas | generated_schemas
    # Lines and tasks are both posted and served. Their schemas must say what a caller may post.
    for name in ("Line", "Task"):
        schemas[name] = input_schemas[name]
    for schema in schemas.values():
        _adapt_to_client_generators(schema)
    # FastAPI's own schemas for validation errors describe replies that this service never sends.
    return {name: schemas[name] for name in sorted(schemas) if not name.endswith("ValidationError")}


def _schemas_of(models: list[type[BaseModel]], mode: JsonSchemaMode) -> dict[str, Any]:
    """Return the JSON Schemas, by name, of these models and of all the models within them."""
    _, combined_schema = models_json_schema([(model, mode) for model in models], ref_template=_REFERENCE_TEMPLATE)
    schemas: dict[str, Any] = combined_schema["$defs"]
    return schemas


def _adapt_to_client_generators(schema: dict[str, Any]) -> None:
    """Remove from a schema's fields, in place, the titles and defaults that mislead client generators.

    A generator names a nested type after its field's title, so equal titles would clash. It also sends, or even
    requires, every field that has a default. So an optional field's default moves to `x-default` and its description.
    """
    for name, field in schema.get("properties", {}).items():
        field.pop("title", None)
        if "default" in field and name not in schema.get("required", ()):
            default = field.pop("default")
            field["x-default"] = default
            if default not in (None, [], {}):
                field["description"] = f"{field.get('description', '')} Default: `{json.dumps(default)}`.".strip()


def _describe_webhook(event_name: str, event_model: type[BaseModel]) -> dict[str, Any]:
    """Describe the POST that the service sends to a `callback_url` for one kind of event."""
    return json_body(event_model) | {
        "operationId": event_name.replace(".", "_"),
        "description": "Sent to the `callback_url` at least once, signed as Standard Webhooks 1.0 lays down.",
        "responses": {"2XX": {"description": "Delivered. After any other reply but 410 it is sent again, for 3 days."}},
    }


def _complete_operation(operation: dict[str, Any], path: str, method: str) -> None:
    """Correct one operation's error replies, and add its security requirement and its example, in place."""
    responses = operation["responses"]
    # FastAPI adds a 422 in its own format to a route that declares none. Such a reply is never sent.
    if "application/json" in responses.get("422", {}).get("content", {}):
        del responses["422"]
    if path in _PATHS_WITHOUT_KEY:
        del responses["401"]
    else:
        operation["security"] = [{"key": []}, {}]  # The empty alternative is for a service that has no keys.

    example = EXAMPLES[operation["operationId"]]
    operation["description"] += f"\n\n```sh\n{example.as_curl(method)}\n```"
    if isinstance(example.body, dict):
        operation["requestBody"]["content"]["application/json"]["example"] = example.body
