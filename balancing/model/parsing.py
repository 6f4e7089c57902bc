"""This module reads JSON and plain data into Pydantic models, and turns Pydantic's errors into faults.

A fault names a task by the caller's own id, and suggests a known field in place of an unknown one. A *path* is the list
of field names and list indexes that leads to a value, such as `["tasks", 3, "time"]`.
"""

import json
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from balancing.model.faults import Fault, InvalidInput, fault, refusal
from balancing.model.hints import field_hint

ModelT = TypeVar("ModelT", bound=BaseModel)

MAX_FAULTS = 1000  # Each check reports at most this many faults.
_MAX_NESTING = 32
_MAX_ERRORS_UNPACKED = 100_000
_MAX_CHARACTERS_QUOTED = 200

# Pydantic puts a marker for dictionary keys, and the tags of unions, into an error's path. The input has neither.
_PYDANTIC_PATH_MARKERS = ("[key]", "[count]", "[range]")


class _Wording(NamedTuple):
    """This is a fault's code, and the words that follow the field's name in its message."""

    code: str
    predicate: str


_WORDING_BY_ERROR_TYPE = {
    "missing": _Wording("missing_field", "is required"),
    "string_pattern_mismatch": _Wording("invalid_text", "must not hold a NUL character"),
    "string_unicode": _Wording("invalid_text", "must be valid Unicode"),
    "model_type": _Wording("wrong_type", "must be an object"),
}


def load_json(text: bytes | str) -> Any:
    """Parse JSON, or raise `InvalidInput`. Deep nesting is refused too, and so is a key that an object has twice."""
    try:
        data = json.loads(text, object_pairs_hook=_dict_with_unique_keys)
    except RecursionError:
        raise _nesting_refusal() from None
    except InvalidInput:  # It is a ValueError, which the next clause would reword.
        raise
    except ValueError as error:
        raise refusal("invalid_json", f"not valid JSON: {error}") from None
    if _is_nested_too_deeply(data):
        raise _nesting_refusal()
    return data


def _is_nested_too_deeply(data: object) -> bool:
    """Return whether any object or list lies more than `_MAX_NESTING` levels below the top, going level by level."""
    if not isinstance(data, dict | list):
        return False
    containers = [data]
    for _ in range(_MAX_NESTING + 1):
        inner_containers = []
        for container in containers:
            children = container.values() if isinstance(container, dict) else container
            for child in children:
                if isinstance(child, dict | list):
                    inner_containers.append(child)
        if not inner_containers:
            return False
        containers = inner_containers
    return True


def _nesting_refusal() -> InvalidInput:
    return refusal("limit_exceeded", f"nesting is past the limit of {_MAX_NESTING} levels")


def _dict_with_unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Build the dictionary of a JSON object. Refuse a key that is given twice, since one value would be lost."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        seen = set()
        for name, _ in pairs:
            if name in seen:
                raise refusal("repeated_field", f"the field '{printable(name)}' is given twice in one object")
            seen.add(name)
    return fields


def printable(value: object) -> str:
    """Return a caller's value as text that is safe to quote in a message: short, and encodable as UTF-8."""
    return str(value)[:_MAX_CHARACTERS_QUOTED].encode(errors="replace").decode()


def parse_as(model: type[ModelT], data: object, *path: str) -> ModelT:
    """Build a model from plain data, or raise `InvalidInput`. `path` leads to the data within the caller's input."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise InvalidInput(field_faults(model, data, unpack_errors(error), *path)) from None


def unpack_errors(error: ValidationError) -> list[ErrorDetails]:
    """Return the separate errors of a failed validation, or raise `InvalidInput` if there are too many to unpack.

    An unpacked error takes far more memory than the input that caused it.
    """
    if error.error_count() > _MAX_ERRORS_UNPACKED:
        raise refusal("limit_exceeded", f"{error.error_count():,} fields are wrong, too many to list; check the format")
    return error.errors(include_input=False, include_url=False)


def field_faults(model: type[BaseModel], data: object, errors: Sequence[ErrorDetails], *prefix: str) -> list[Fault]:
    """Turn the errors that Pydantic found in `data` into faults. `prefix` is the path to `data` within the input."""
    faults = []
    for error in errors[:MAX_FAULTS]:
        path = _path_in_input(error)
        task_label, field_path = _split_off_task(data, path)
        if error["type"] == "extra_forbidden":
            *parent_path, name = path
            hint = field_hint(str(name), _known_fields_at(model, parent_path))
            code = "unknown_field"
            detail = f"unknown field '{name}'{hint}"
        else:
            code, predicate = _word_error(error)
            subject = ".".join(map(str, field_path)) or "the value"
            detail = f"{subject} {predicate}"
        faults.append(fault(code, task_label + detail, *prefix, *path))
    return faults


def _path_in_input(error: ErrorDetails) -> list[str | int]:
    """Return the path to an error's value, without Pydantic's own markers, and with names that are safe to quote."""
    steps = [step for step in error["loc"] if step not in _PYDANTIC_PATH_MARKERS]
    return [step if isinstance(step, int) else printable(step) for step in steps]


def _word_error(error: ErrorDetails) -> _Wording:
    """Choose the fault's code and words for an error. Without words of our own, adapt Pydantic's message."""
    error_type = error["type"]
    message = error["msg"]
    if error_type == "string_pattern_mismatch" and "x00" not in message:
        # The message quotes the pattern, and this is not the one that forbids NUL characters.
        return _Wording("invalid_value", _as_predicate(message))
    if error_type in _WORDING_BY_ERROR_TYPE:
        return _WORDING_BY_ERROR_TYPE[error_type]
    code = "wrong_type" if error_type.endswith("_type") else error_type
    return _Wording(code, _as_predicate(message))


def _as_predicate(message: str) -> str:
    """Reword Pydantic's message so that it can follow a field's name: "Input should be" becomes "must be"."""
    for opening in ("Input should", "String should", "List should", "Dictionary should"):
        message = message.replace(opening, "must", 1)
    return message.removeprefix("Value error, ").replace(" after validation", "")


def _split_off_task(data: Any, path: list[str | int]) -> tuple[str, list[str | int]]:
    """Split a path into a label for the task that it leads into, such as "task OP10: ", and the path within that task.

    Return an empty label and the whole path if it does not lead into a task that has an id.
    """
    match path:
        case ["tasks", task_index, *field_path] if field_path:
            if isinstance(data, dict) and isinstance(data["tasks"], list):
                task = data["tasks"][int(task_index)]
                if isinstance(task, dict) and isinstance(task.get("id"), str | int):
                    return f"task {printable(task['id'])}: ", field_path
    return "", path


def _known_fields_at(model: type[BaseModel], path: list[str | int]) -> list[str]:
    """Follow a path from `model` through the models nested in it, and return the fields of the last one."""
    for step in path:
        if isinstance(step, str) and step in model.model_fields:
            nested_models = _models_in(model.model_fields[step].annotation)
            model = next(nested_models, model)
    return list(model.model_fields)


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    """Yield the Pydantic models that a type annotation mentions, such as `Task` in `list[Task] | None`."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
