"""Checking the body of a job or a study, so that it can be queued."""

from collections import Counter
from itertools import islice
from typing import Any

from app.api.fetched import as_request
from app.api.intake import Intake, take_in
from app.api.requests import MOST_VARIANTS, JobRequest, Variant
from app.api.service import Service
from app.store import Workspace
from app.store.submitting import Order, Submission
from app.urls import origin_of
from balancing import Fault, InvalidInput
from balancing.model.contradictions import contradictions
from balancing.model.faults import fault, refusal
from balancing.model.parsing import MOST_FAULTS, parse_as
from balancing.planning.resolving import faults_beside_a_faulty_line, request_faults

_NOT_INHERITED = ("line", "line_id", "variants", "callback_url")


def check_job(data: dict[str, Any], service: Service, workspace: Workspace) -> Submission:
    intake = take_in(JobRequest, as_request(data), workspace, service.limits)
    intake.add(_faults(intake, intake.question, service))
    return Submission(intake.line_to_store(), _order(intake.question))


def check_study(data: dict[str, Any], service: Service, workspace: Workspace) -> Submission:
    data = as_request(data)
    changes = _changes(data.get("variants"), min(MOST_VARIANTS, service.settings.max_queued_jobs))
    body = {name: value for name, value in data.items() if name != "variants"}
    # A U allows the most pins and groups. Each variant is then checked for its own layout.
    loosest = {"layout": "u"} if any(change.get("layout") == "u" for change in changes) else {}
    intake = take_in(JobRequest, body | loosest, workspace, service.limits)
    intake.question_faults += _callback_faults(intake.question, service)
    if intake.question_faults or intake.line is None:
        raise InvalidInput(intake.faults)
    own = parse_as(Variant, {name: value for name, value in body.items() if name not in ("line", "line_id")})
    inherited = {name: value for name, value in body.items() if name not in _NOT_INHERITED}
    checked = [_variant(intake, inherited | change, service) for change in changes]
    intake.question_faults += _located([faults for _, faults in checked], changes)[:MOST_FAULTS]
    line = intake.line_to_store()
    variants = [_order(variant) for variant, _ in checked if variant]
    return Submission(line, _order(own, variants=changes), variants)


def _changes(variants: object, most: int) -> list[dict[str, Any]]:
    if not variants:
        raise refusal("missing_field", "give variants: a list of the fields that each job has of its own", "variants")
    if not isinstance(variants, list) or not all(isinstance(change, dict) for change in variants):
        raise refusal("wrong_type", "variants must be a list of objects", "variants")
    if len(variants) > most:
        raise refusal("limit_exceeded", f"variants: {len(variants):,} is past the limit of {most}", "variants")
    return variants


def _variant(
    intake: Intake[JobRequest], fields: dict[str, Any], service: Service
) -> tuple[Variant | None, list[Fault]]:
    if strays := [name for name in ("line", "line_id") if fields.pop(name, None) is not None]:
        return None, [fault("unknown_field", f"a study has one line, so give {strays[0]} beside variants", strays[0])]
    try:
        variant = parse_as(Variant, fields)
    except InvalidInput as error:
        return None, error.faults
    is_stricter = intake.question.layout == "u" != variant.layout and not intake.line_faults
    if intake.line and is_stricter and (clashes := list(islice(contradictions(intake.line, variant.layout), 10))):
        return None, [clash.under("/line") for clash in clashes]
    return variant, _faults(intake, variant, service)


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


def _faults(intake: Intake[JobRequest], request: Variant, service: Service) -> list[Fault]:
    if intake.analysis:
        faults = request_faults(intake.analysis, request, service.limits)
    else:
        faults = faults_beside_a_faulty_line(intake.line, request, service.limits)
    return faults + _callback_faults(request, service)


def _callback_faults(request: Variant, service: Service) -> list[Fault]:
    if request.callback_url is None or (origin := origin_of(request.callback_url)) in service.settings.webhook_origins:
        return []
    detail = f"callback_url leads to {origin}, which is not in the service's LINEBALANCE_WEBHOOK_ORIGINS"
    return [fault("origin_not_allowed", detail, "callback_url")]


def _order(request: Variant, **more: object) -> Order:
    echo = request.model_dump(mode="json", exclude_none=True, exclude={"line", "line_id"})
    return Order(echo | more, request.name, request.external_id, request.callback_url)
