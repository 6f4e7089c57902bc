"""Studies: many what-ifs about one line, each an ordinary job."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.api.job_lifecycle import Followed, wanted_versions
from app.api.openapi import IDEMPOTENCY_KEY, IF_MATCH, IF_NONE_MATCH, PREFER, VIEW, errors, json_body
from app.api.queries import StudyQuery
from app.api.request_costs import weight_of_study
from app.api.requests import StudyRequest
from app.api.schemas import Study, StudyPage
from app.api.service import ServiceDep, WorkspaceDep
from app.api.submissions import check_study
from app.store import studies, tables

router = APIRouter(prefix="/v1/studies", tags=["Studies"])

_STUDIES = Followed(tables.studies, check_study, studies.get, studies.listed, studies.stop, weight_of_study)


@router.post(
    "",
    status_code=202,
    response_model=Study,
    responses=errors(404, 413, 415, 422, 429) | {200: {"model": Study, "description": "It ended within the wait."}},
    openapi_extra=json_body(StudyRequest) | {"parameters": [IDEMPOTENCY_KEY, PREFER, VIEW]},
)
async def submit_study(request: Request, service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """Queue a job for each of the `variants`, or none if any is wrong."""
    return await _STUDIES.submit(request, service, workspace)


@router.get(
    "/{study_id}",
    response_model=Study,
    responses=errors(404, 422) | {304: {"description": "Unchanged."}},
    openapi_extra={"parameters": [PREFER, IF_NONE_MATCH, VIEW]},
)
async def get_study(study_id: str, request: Request) -> Response:
    """The study, with its jobs. A wait lasts until it ends or, with `If-None-Match`, changes."""
    return await _STUDIES.read(study_id, request)


@router.get("", response_model=StudyPage, responses=errors(422))
async def list_studies(query: Annotated[StudyQuery, Query()], service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """Newest first, without the jobs."""
    return await _STUDIES.page(query, service, workspace)


@router.post(
    "/{study_id}/stop",
    response_model=Study,
    responses=errors(404, 412, 422),
    openapi_extra={"parameters": [IF_MATCH, VIEW]},
)
async def stop_study(study_id: str, request: Request, service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """Stop each of its jobs that has not ended."""
    return await _STUDIES.stop(study_id, request, service, workspace)


@router.delete("/{study_id}", status_code=204, responses=errors(404, 412), openapi_extra={"parameters": [IF_MATCH]})
def delete_study(study_id: str, request: Request, workspace: WorkspaceDep) -> None:
    """Stop the study, and remove it with its jobs and their balances."""
    studies.remove(workspace, study_id, wanted_versions(request, study_id))
