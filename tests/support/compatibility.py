"""What in a newer OpenAPI document would break a program written against an older one."""

_CEILINGS, _FLOORS = ("maximum", "maxLength", "maxItems"), ("minimum", "minLength", "minItems")


def default_of(schema):
    return schema.get("default", schema.get("x-default"))


def breaking_changes(old, new):  # noqa: C901 (Ruff adds up the branches of the short functions within)
    def resolved(document, schema):
        return document["components"]["schemas"][schema["$ref"].split("/")[-1]] if "$ref" in schema else schema

    def choices(document, schema):
        schema = resolved(document, schema)
        parts = schema.get("anyOf") or schema.get("oneOf")
        return [choice for part in parts for choice in choices(document, part)] if parts else [schema]

    def schemas(was, now, where, is_request):
        """All that could be sent must still be taken, and all that now comes back must have been possible before."""
        before, after = choices(old, was), choices(new, now)
        if is_request and default_of(was) != default_of(now):
            yield f"{where}: the default changed"
        for one in before if is_request else after:
            pairs = [(one, other) for other in after] if is_request else [(other, one) for other in before]
            attempts = (
                list(alike(*pair, where, is_request)) for pair in pairs if pair[0].get("type") == pair[1].get("type")
            )
            yield from min(attempts, key=len, default=[f"{where}: the type changed"])

    def alike(was, now, where, is_request):
        if set(was.get("enum", ())) - set(now.get("enum", was.get("enum", ()))):
            yield f"{where}: a value is gone"
        required, was_required = set(now.get("required", ())), set(was.get("required", ()))
        if required - was_required if is_request else was_required - required:
            yield f"{where}: the required fields changed"
        if is_request and (
            any(now[name] < was.get(name, float("inf")) for name in _CEILINGS if name in now)
            or any(now[name] > was.get(name, -float("inf")) for name in _FLOORS if name in now)
            or any(now[name] != was.get(name) for name in ("pattern",) if name in now)
        ):
            yield f"{where}: it takes less"
        for name, field in was.get("properties", {}).items():
            if name not in now.get("properties", {}):
                yield f"{where}.{name}: gone"
            else:
                yield from schemas(field, now["properties"][name], f"{where}.{name}", is_request)
        for part in ("items", "additionalProperties"):
            if isinstance(was.get(part), dict):
                yield from schemas(was[part], now.get(part) or {}, f"{where}[]", is_request)

    def contents(was, now, where, is_request):
        for media_type, content in was.get("content", {}).items():
            if media_type not in now.get("content", {}):
                yield f"{where}: {media_type} is gone"
            else:
                yield from schemas(
                    content.get("schema", {}), now["content"][media_type].get("schema", {}), where, is_request
                )

    def parameters(operation):
        given = operation.get("parameters", ())
        required = [one["name"] for one in given if one["required"]]
        return {"properties": {one["name"]: one["schema"] for one in given}, "required": required}

    for path, operations in old["paths"].items():
        for method, was in operations.items():
            where, now = f"{method} {path}", new["paths"].get(path, {}).get(method)
            if now is None or now["operationId"] != was["operationId"]:
                yield f"{where}: gone"
                continue
            yield from alike(parameters(was), parameters(now), f"{where} parameters", True)
            yield from contents(was.get("requestBody", {}), now.get("requestBody", {}), f"{where} body", True)
            for status, response in was["responses"].items():
                if status not in now["responses"]:
                    yield f"{where} {status}: gone"
                else:
                    yield from contents(response, now["responses"][status], f"{where} {status}", False)


def public_names():
    """The rest of what programs rely on: flags, settings, options and the library."""
    import inspect

    import typer

    import balancing
    from app.cli import cli
    from app.settings import Settings
    from balancing.planning.registry import METHODS

    commands = typer.main.get_command(cli).commands.items()
    names = [f"linebalance {name} {flag}" for name, command in commands for one in command.params for flag in one.opts]
    names += [f"linebalance {name}" for name, _ in commands]
    names += [f"LINEBALANCE_{name.upper()}" for name in Settings.model_fields]
    for method in METHODS.values():
        names += [
            f"method {method.name} {name}"
            for name in (*method.objectives, *method.restrictions, *method.options.model_fields)
        ]
    for name in balancing.__all__:
        value = getattr(balancing, name)
        names.append(
            f"balancing.{name}"
            + (f"({', '.join(inspect.signature(value).parameters)}" if inspect.isfunction(value) else "")
        )
    return sorted(names)
