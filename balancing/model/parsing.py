"""Reading plain data into models, with faults that name the task and the nearest known field."""

import json
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from balancing.model.faults import Fault, InvalidInput, fault, refusal
from balancing.model.hints import field_hint

ModelT = TypeVar("ModelT", bound=BaseModel)

DEEPEST_NESTING = 32
MOST_FAULTS = 1000
_MOST_ERRORS_UNPACKED = 100_000

_WORDING = {
    "missing": ("missing_field", "is required"),
    "string_pattern_mismatch": ("invalid_text", "must not hold a NUL character"),
    "string_unicode": ("invalid_text", "must be valid Unicode"),
    "model_type": ("wrong_type", "must be an object"),
}


def load_json(text: bytes | str) -> Any:
    """Parse JSON, refusing deep nesting and a key given twice (one of its values would be lost)."""
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
    except RecursionError:
        raise _too_deep() from None
    except InvalidInput:
        raise
    except ValueError as error:
        raise refusal("invalid_json", f"not valid JSON: {error}") from None
    level = [data]
    for _ in range(DEEPEST_NESTING + 1):
        children = (
            node.values() if isinstance(node, dict) else node for node in level if isinstance(node, dict | list)
        )
        level = [child for values in children for child in values if isinstance(child, dict | list)]
        if not level:
            return data
    raise _too_deep()


def _too_deep() -> InvalidInput:
    return refusal("limit_exceeded", f"nesting is past the limit of {DEEPEST_NESTING} levels")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        seen = set()
        for name, _ in pairs:
            if name in seen:
                raise refusal("repeated_field", f"the field '{printable(name)}' is given twice in one object")
            seen.add(name)
    return fields


def printable(value: object) -> str:
    """A caller's value as it may be quoted back: short, and encodable."""
    return str(value)[:200].encode(errors="replace").decode()


def parse_as(model: type[ModelT], data: object, *path: str) -> ModelT:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise InvalidInput(field_faults(model, data, errors_of(error), *path)) from None


def errors_of(error: ValidationError) -> list[ErrorDetails]:
    if error.error_count() > _MOST_ERRORS_UNPACKED:  # each takes far more memory than the input that caused it
        raise refusal("limit_exceeded", f"{error.error_count():,} fields are wrong, too many to list; check the format")
    return error.errors(include_input=False, include_url=False)


def field_faults(model: type[BaseModel], data: object, errors: Sequence[ErrorDetails], *prefix: str) -> list[Fault]:
    faults = []
    for error in errors[:MOST_FAULTS]:
        path = [step if isinstance(step, int) else printable(step) for step in error["loc"] if not _is_tag(step)]
        owner, field = _subject(data, path)
        if error["type"] == "extra_forbidden":
            hint = field_hint(str(path[-1]), _fields_at(model, path[:-1]))
            code, detail = "unknown_field", f"unknown field '{path[-1]}'{hint}"
        else:
            kind = "wrong_type" if error["type"].endswith("_type") else error["type"]
            code, wording = _WORDING.get(error["type"], (kind, _as_predicate(error["msg"])))
            if error["type"] == "string_pattern_mismatch" and "x00" not in error["msg"]:
                code, wording = "invalid_value", _as_predicate(error["msg"])
            detail = f"{field or 'the value'} {wording}"
        faults.append(fault(code, owner + detail, *prefix, *path))
    return faults


def _is_tag(step: str | int) -> bool:
    """Pydantic puts union tags and a marker for dictionary keys into a location; the request has neither."""
    return step in ("[key]", "[count]", "[range]")


def _as_predicate(message: str) -> str:
    for subject in ("Input should", "String should", "List should", "Dictionary should"):
        message = message.replace(subject, "must", 1)
    return message.removeprefix("Value error, ").replace(" after validation", "")


def _subject(data: Any, path: list[str | int]) -> tuple[str, str]:
    """Split a path into the task that it is about, by its own id, and the field within."""
    owner = ""
    if len(path) > 2 and path[0] == "tasks" and isinstance(data, dict) and isinstance(data["tasks"], list):
        task = data["tasks"][int(path[1])]
        if isinstance(task, dict) and isinstance(task.get("id"), str | int):
            owner, path = f"task {printable(task['id'])}: ", path[2:]
    return owner, ".".join(map(str, path))


def _fields_at(model: type[BaseModel], path: list[str | int]) -> list[str]:
    for step in path:
        if isinstance(step, str) and step in model.model_fields:
            model = next(_models_in(model.model_fields[step].annotation), model)
    return list(model.model_fields)


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
