"""These routes submit, follow, stop and delete studies.

A study tries several variants of a request on one line. Each variant runs as an ordinary job.
"""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.api.job_lifecycle import Lifecycle, if_match_versions
from app.api.openapi import IDEMPOTENCY_KEY, IF_MATCH, IF_NONE_MATCH, PREFER, VIEW, error_responses, json_body
from app.api.queries import StudyListQuery
from app.api.request_costs import cost_of_study
from app.api.requests import StudyRequest
from app.api.schemas import Study, StudyPage
from app.api.service import ServiceDep, WorkspaceDep
from app.api.submissions import check_study
from app.store import studies, tables

router = APIRouter(prefix="/v1/studies", tags=["Studies"])

_STUDIES = Lifecycle(
    tables.studies,
    check_body=check_study,
    load=studies.get,
    load_page=studies.list_page,
    request_stop=studies.stop,
    estimate_load_cost=cost_of_study,
)


@router.post(
    "",
    status_code=202,
    response_model=Study,
    responses=error_responses(404, 413, 415, 422, 429)
    | {200: {"model": Study, "description": "The study ended within the wait."}},
    openapi_extra=json_body(StudyRequest) | {"parameters": [IDEMPOTENCY_KEY, PREFER, VIEW]},
)
async def submit_study(request: Request, service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """Queue a job for each of the `variants`. If any variant is invalid, nothing is queued."""
    return await _STUDIES.submit(request, service, workspace)


@router.get(
    "/{study_id}",
    response_model=Study,
    responses=error_responses(404, 422) | {304: {"description": "The study has not changed."}},
    openapi_extra={"parameters": [PREFER, IF_NONE_MATCH, VIEW]},
)
async def get_study(study_id: str, request: Request) -> Response:
    """Return a study with its jobs.

    With `Prefer: wait=N`, the reply waits until the study ends. With `If-None-Match` too, it waits until the study
    changes.
    """
    return await _STUDIES.read(study_id, request)


@router.get("", response_model=StudyPage, responses=error_responses(422))
async def list_studies(
    query: Annotated[StudyListQuery, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> Response:
    """List the studies, newest first, without their jobs."""
    return await _STUDIES.read_page(query, service, workspace)


@router.post(
    "/{study_id}/stop",
    response_model=Study,
    responses=error_responses(404, 412, 422),
    openapi_extra={"parameters": [IF_MATCH, VIEW]},
)
async def stop_study(study_id: str, request: Request, service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """Stop each job of a study that has not ended."""
    return await _STUDIES.stop(study_id, request, service, workspace)


@router.delete(
    "/{study_id}",
    status_code=204,
    response_class=Response,
    responses=error_responses(404, 412),
    openapi_extra={"parameters": [IF_MATCH]},
)
def delete_study(study_id: str, request: Request, workspace: WorkspaceDep) -> None:
    """Stop a study, and remove it together with its jobs and their balances."""
    studies.remove(workspace, study_id, if_match_versions(request, study_id))
