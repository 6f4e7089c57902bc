"""Checking the body of a job or a study, so that it can be queued."""

from collections import Counter
from collections.abc import Collection
from typing import Any

from app.api.intake import Intake, take_in
from app.api.reposted_bodies import as_request
from app.api.requests import MOST_VARIANTS, JobRequest, Variant
from app.api.service import Service
from app.store import Workspace
from app.store.requests import LARGE_FIELDS, SHARED, NewRequest
from app.store.submission import Order, Submission
from app.urls import origin_of
from balancing import Fault, InvalidInput
from balancing.model.faults import fault, refusal
from balancing.model.parsing import MOST_FAULTS, parse_as
from balancing.planning.resolution import faults_beside_a_faulty_line, request_faults

_NOT_INHERITED = ("line", "line_id", "variants", "callback_url")
_CLASHES_FOR_EACH_VARIANT = 10


def check_job(data: dict[str, Any], service: Service, workspace: Workspace) -> Submission:
    intake = take_in(JobRequest, as_request(data), workspace, service.limits)
    intake.add(_faults(intake, intake.question, service, workspace))
    return Submission(intake.line_to_store(), _order(intake.question))


def check_study(data: dict[str, Any], service: Service, workspace: Workspace) -> Submission:
    data = as_request(data)
    changes = _changes(data.get("variants"), min(MOST_VARIANTS, service.settings.max_queued_jobs))
    body = {name: value for name, value in data.items() if name != "variants"}
    # A U allows the most pins and groups. Each variant is then checked for its own layout.
    loosest = {"layout": "u"} if any(change.get("layout") == "u" for change in changes) else {}
    intake = take_in(JobRequest, body | loosest, workspace, service.limits)
    intake.question_faults += _callback_faults(intake.question, service, workspace)
    if intake.question_faults or intake.line is None:
        raise InvalidInput(intake.faults)
    own = parse_as(Variant, {name: value for name, value in body.items() if name not in ("line", "line_id")})
    small_fields = {name: value for name, value in body.items() if name not in (*_NOT_INHERITED, *LARGE_FIELDS)}
    shared_fields = [_large_fields_inherited(own, change) for change in changes]
    checked = [
        _variant(intake, small_fields | change, shared, service, workspace)
        for change, shared in zip(changes, shared_fields, strict=True)
    ]
    intake.question_faults += _located([faults for _, faults in checked], changes)[:MOST_FAULTS]
    line = intake.line_to_store()
    variants = [_order(variant, shared) for (variant, _), shared in zip(checked, shared_fields, strict=True) if variant]
    return Submission(line, _order(own, variants=changes), variants)


def _changes(variants: object, most: int) -> list[dict[str, Any]]:
    if not variants:
        raise refusal("missing_field", "give variants: a list of the fields that each job has of its own", "variants")
    if not isinstance(variants, list) or not all(isinstance(change, dict) for change in variants):
        raise refusal("wrong_type", "variants must be a list of objects", "variants")
    if len(variants) > most:
        raise refusal("limit_exceeded", f"variants: {len(variants):,} is past the limit of {most}", "variants")
    return variants


def _large_fields_inherited(study: Variant, change: dict[str, Any]) -> dict[str, Any]:
    """Return the large fields that a variant takes from its study. They are parsed and stored only once."""
    given = {name: getattr(study, name) for name in LARGE_FIELDS}
    return {name: value for name, value in given.items() if value is not None and name not in change}


def _variant(
    intake: Intake[JobRequest], fields: dict[str, Any], shared: dict[str, Any], service: Service, workspace: Workspace
) -> tuple[Variant | None, list[Fault]]:
    if strays := [name for name in ("line", "line_id") if fields.pop(name, None) is not None]:
        return None, [fault("unknown_field", f"a study has one line, so give {strays[0]} beside variants", strays[0])]
    try:
        variant = parse_as(Variant, fields).model_copy(update=shared)
    except InvalidInput as error:
        return None, error.faults
    is_stricter = intake.question.layout == "u" != variant.layout and not intake.line_faults
    if is_stricter and (clashes := intake.contradictions_on(variant.layout)):
        return None, clashes[:_CLASHES_FOR_EACH_VARIANT]
    return variant, _faults(intake, variant, service, workspace)


def _located(faults: list[list[Fault]], changes: list[dict[str, Any]]) -> list[Fault]:
    """A fault that every variant has from the body is the body's, and is given once."""
    counts = Counter(key for own in faults for key in {(one.pointer, one.detail) for one in own})
    located = []
    for place, (own, change) in enumerate(zip(faults, changes, strict=True)):
        for one in own:
            is_own = f"{one.pointer}/".split("/")[1] in change
            if is_own or counts[one.pointer, one.detail] < len(changes):
                pointer = f"/variants/{place}{one.pointer if is_own else ''}"
                located.append(Fault(code=one.code, detail=f"variants.{place}: {one.detail}", pointer=pointer))
            elif place == 0:
                located.append(one)
    return located


def _faults(intake: Intake[JobRequest], request: Variant, service: Service, workspace: Workspace) -> list[Fault]:
    if intake.analysis:
        faults = request_faults(intake.analysis, request, service.limits)
    else:
        faults = faults_beside_a_faulty_line(intake.line, request, service.limits)
    return faults + _callback_faults(request, service, workspace)


def _callback_faults(request: Variant, service: Service, workspace: Workspace) -> list[Fault]:
    if request.callback_url is None:
        return []
    origin = origin_of(request.callback_url)
    if origin not in service.settings.webhook_origins:
        detail = f"callback_url leads to {origin}, which is not in the service's LINEBALANCE_WEBHOOK_ORIGINS"
        return [fault("origin_not_allowed", detail, "callback_url")]
    if not service.settings.webhook_secrets.of(workspace.name):
        detail = "callback_url needs a secret for this workspace in the service's LINEBALANCE_WORKSPACE_WEBHOOK_SECRETS"
        return [fault("no_webhook_secret", detail, "callback_url")]
    return []


def _order(request: Variant, shared: Collection[str] = (), **more: object) -> Order:
    echo = request.model_dump(mode="json", exclude_none=True, exclude={"line", "line_id", *shared})
    stored = NewRequest(echo | dict.fromkeys(shared, SHARED) | more)
    return Order(stored, request.name, request.external_id, request.callback_url)
