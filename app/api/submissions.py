"""This module checks the posted body of a job or a study, and turns it into a submission that the store can queue.

A study is a job's body with a list of `variants`. Each variant is given as overrides: the fields in which its job
differs from the study. It inherits the others. The large fields, `start` and `metadata`, are parsed and stored only
once for all the variants that inherit them.

A fault is one thing that is wrong with the input, with a JSON pointer to its place. The checks collect as many faults
as they can and raise them together as `InvalidInput`.
"""

from collections import Counter
from collections.abc import Collection
from typing import Any, NamedTuple

from app.api.intake import ParsedBody, parse_body
from app.api.reposted_bodies import unwrap_fetched_request
from app.api.requests import MAX_VARIANTS, JobRequest, Variant
from app.api.service import Service
from app.store import Workspace
from app.store.requests import LARGE_FIELDS, SHARED, NewRequest
from app.store.submission import JobOrder, Submission
from app.urls import origin_of
from balancing import Fault, InvalidInput
from balancing.model.faults import fault, refusal
from balancing.model.parsing import MAX_FAULTS, parse_as
from balancing.planning.resolution import faults_beside_a_faulty_line, request_faults

_LINE_FIELDS = ("line", "line_id")
_UNINHERITED_FIELDS = (*_LINE_FIELDS, "variants", "callback_url")
_MAX_CONTRADICTIONS_PER_VARIANT = 10


class _CheckedVariant(NamedTuple):
    """One variant of a study after its checks."""

    overrides: dict[str, Any]  # as the caller gave them
    inherited_large_fields: dict[str, Any]
    request: Variant | None  # the whole request of the variant's job, or None if a fault ended the checks early
    faults: list[Fault]  # Their pointers are those that the job would get if it were posted on its own.


def check_job(data: dict[str, Any], service: Service, workspace: Workspace) -> Submission:
    """Check the body of a job, and return it ready to be queued. Raise `InvalidInput` if it has any fault."""
    body = parse_body(JobRequest, unwrap_fetched_request(data), workspace, service.limits)
    body.add_request_faults(_find_job_faults(body, body.request, service, workspace))
    return Submission(body.line_to_store(), _prepare_for_storage(body.request))


def check_study(data: dict[str, Any], service: Service, workspace: Workspace) -> Submission:
    """Check the body of a study, and return it ready to be queued. Raise `InvalidInput` if any variant has a fault."""
    data = unwrap_fetched_request(data)
    max_variants = min(MAX_VARIANTS, service.settings.max_queued_jobs)
    all_overrides = _check_variant_list(data.get("variants"), max_variants)
    study_fields = _without(data, ["variants"])
    body = _parse_study_fields(study_fields, all_overrides, service, workspace)

    # The layout in `body.request` may be a variant's, so the study's own request is parsed from the fields as given.
    study_request = parse_as(Variant, _without(study_fields, _LINE_FIELDS))
    small_fields = _without(study_fields, [*_UNINHERITED_FIELDS, *LARGE_FIELDS])
    variants = []
    for overrides in all_overrides:
        large_fields = _inherited_large_fields(study_request, overrides)
        request, faults = _check_variant(body, small_fields | overrides, large_fields, service, workspace)
        variants.append(_CheckedVariant(overrides, large_fields, request, faults))
    body.request_faults += _locate_variant_faults(variants)[:MAX_FAULTS]

    line = body.line_to_store()  # This raises if there is any fault, so past it every variant has a request.
    stored_variants = [
        _prepare_for_storage(variant.request, variant.inherited_large_fields) for variant in variants if variant.request
    ]
    return Submission(line, _prepare_for_storage(study_request, variants=all_overrides), stored_variants)


def _without(fields: dict[str, Any], names: Collection[str]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if name not in names}


def _check_variant_list(variants: object, max_variants: int) -> list[dict[str, Any]]:
    """Return a study's `variants`, after checking that they are a list of 1 to `max_variants` JSON objects."""
    if not variants:
        raise refusal("missing_field", "give variants: a list of the fields that each job has of its own", "variants")
    if not isinstance(variants, list) or not all(isinstance(overrides, dict) for overrides in variants):
        raise refusal("wrong_type", "variants must be a list of objects", "variants")
    if len(variants) > max_variants:
        raise refusal("limit_exceeded", f"variants: {len(variants):,} is past the limit of {max_variants}", "variants")
    return variants


def _parse_study_fields(
    study_fields: dict[str, Any], all_overrides: list[dict[str, Any]], service: Service, workspace: Workspace
) -> ParsedBody[JobRequest]:
    """Parse a study's line and its own fields. Raise `InvalidInput` if they are too faulty to check variants against.

    A U-line allows the most pins and groups of tasks. So if any variant is a U-line, the line is checked as one here,
    and later again for each variant that has a stricter layout.
    """
    if any(overrides.get("layout") == "u" for overrides in all_overrides):
        study_fields = study_fields | {"layout": "u"}
    body = parse_body(JobRequest, study_fields, workspace, service.limits)
    body.request_faults += _find_callback_faults(body.request, service, workspace)
    if body.request_faults or body.line is None:
        raise InvalidInput(body.faults)
    return body


def _inherited_large_fields(study_request: Variant, overrides: dict[str, Any]) -> dict[str, Any]:
    """Return the study's large fields, already parsed, that a variant with these overrides inherits."""
    large_fields = {name: getattr(study_request, name) for name in LARGE_FIELDS}
    return {name: value for name, value in large_fields.items() if value is not None and name not in overrides}


def _check_variant(
    body: ParsedBody[JobRequest],
    raw_fields: dict[str, Any],
    inherited_large_fields: dict[str, Any],
    service: Service,
    workspace: Workspace,
) -> tuple[Variant | None, list[Fault]]:
    """Check a variant against the study's line. Return its request (None if the checks ended early) and its faults.

    `raw_fields` are the variant's overrides together with the small fields that it inherits, none of them parsed yet.
    """
    for name in _LINE_FIELDS:
        if raw_fields.get(name) is not None:
            return None, [fault("unknown_field", f"a study has one line, so give {name} beside variants", name)]
    try:
        request = parse_as(Variant, _without(raw_fields, _LINE_FIELDS))
    except InvalidInput as error:
        return None, error.faults
    request = request.model_copy(update=inherited_large_fields)

    # A line that has passed as a U-line may still have rules that contradict each other on this variant's layout.
    has_passed_as_u_line = body.request.layout == "u" and not body.line_faults
    if has_passed_as_u_line and request.layout != "u":
        layout_faults = body.contradictions_on(request.layout)
        if layout_faults:
            return None, layout_faults[:_MAX_CONTRADICTIONS_PER_VARIANT]
    return request, _find_job_faults(body, request, service, workspace)


def _locate_variant_faults(variants: list[_CheckedVariant]) -> list[Fault]:
    """Merge the variants' faults into one list, and point each at the place in the study's body that causes it.

    A fault in a field that the variant overrides points at that override. A fault that every variant has in an
    inherited field is the study's own, and is listed only once. Any other fault points at its variant as a whole.
    """
    variants_with_fault: Counter[tuple[str | None, str]] = Counter()
    for variant in variants:
        variants_with_fault.update({(job_fault.pointer, job_fault.detail) for job_fault in variant.faults})

    located_faults = []
    for index, variant in enumerate(variants):
        for job_fault in variant.faults:
            is_in_every_variant = variants_with_fault[job_fault.pointer, job_fault.detail] == len(variants)
            if _top_level_field(job_fault) in variant.overrides:
                located_faults.append(_variant_fault(job_fault, index, job_fault.pointer))
            elif not is_in_every_variant:
                located_faults.append(_variant_fault(job_fault, index))
            elif index == 0:
                located_faults.append(job_fault)
    return located_faults


def _top_level_field(job_fault: Fault) -> str:
    """Return the first step of a fault's pointer, such as `parallel` for `/parallel/max`, or else an empty string."""
    pointer = job_fault.pointer or ""
    field_name, _, _ = pointer.removeprefix("/").partition("/")
    return field_name


def _variant_fault(job_fault: Fault, index: int, pointer_within_variant: str | None = None) -> Fault:
    """Restate a fault as one of the variant at `index`, or of a place within that variant."""
    pointer = f"/variants/{index}{pointer_within_variant or ''}"
    return Fault(code=job_fault.code, detail=f"variants.{index}: {job_fault.detail}", pointer=pointer)


def _find_job_faults(
    body: ParsedBody[JobRequest], request: Variant, service: Service, workspace: Workspace
) -> list[Fault]:
    """List what keeps a well-formed request from running as a job on the body's line.

    If the line has faults of its own, list only what can be known in spite of them.
    """
    if body.analysis:
        faults = request_faults(body.analysis, request, service.limits)
    else:
        faults = faults_beside_a_faulty_line(body.line, request, service.limits)
    return faults + _find_callback_faults(request, service, workspace)


def _find_callback_faults(request: Variant, service: Service, workspace: Workspace) -> list[Fault]:
    """Return a fault if the service may not call the request's `callback_url`, or has no secret to sign the call."""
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


def _prepare_for_storage(request: Variant, inherited_fields: Collection[str] = (), **extra_fields: object) -> JobOrder:
    """Return a request in the form in which it is stored: as JSON, with its defaults filled in and without its line.

    Each of the large `inherited_fields` is replaced by a marker that refers to the study's copy.
    """
    own_fields = request.model_dump(mode="json", exclude_none=True, exclude={*_LINE_FIELDS, *inherited_fields})
    markers = dict.fromkeys(inherited_fields, SHARED)
    new_request = NewRequest(own_fields | markers | extra_fields)
    return JobOrder(new_request, request.name, request.external_id, request.callback_url)
