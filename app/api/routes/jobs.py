"""These routes submit, follow, stop and delete jobs. A job is one request about one line, which a worker solves."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.api.job_lifecycle import Lifecycle, if_match_versions
from app.api.openapi import IDEMPOTENCY_KEY, IF_MATCH, IF_NONE_MATCH, PREFER, VIEW, error_responses, json_body
from app.api.queries import JobListQuery
from app.api.requests import JobRequest
from app.api.schemas import Job, JobPage
from app.api.service import ServiceDep, WorkspaceDep
from app.api.submissions import check_job
from app.store import jobs, tables

router = APIRouter(prefix="/v1/jobs", tags=["Jobs"])

_JOBS = Lifecycle(tables.jobs, check_body=check_job, load=jobs.get, load_page=jobs.list_page, request_stop=jobs.stop)


@router.post(
    "",
    status_code=202,
    response_model=Job,
    responses=error_responses(404, 413, 415, 422, 429)
    | {200: {"model": Job, "description": "The job ended within the wait."}},
    openapi_extra=json_body(JobRequest) | {"parameters": [IDEMPOTENCY_KEY, PREFER, VIEW]},
)
async def submit_job(request: Request, service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """Check a request and queue it as a job."""
    return await _JOBS.submit(request, service, workspace)


@router.get(
    "/{job_id}",
    response_model=Job,
    responses=error_responses(404, 422) | {304: {"description": "The job has not changed."}},
    openapi_extra={"parameters": [PREFER, IF_NONE_MATCH, VIEW]},
)
async def get_job(job_id: str, request: Request) -> Response:
    """Return a job, with the best result so far.

    With `Prefer: wait=N`, the reply waits until the job ends. With `If-None-Match` too, it waits until the job changes.
    """
    return await _JOBS.read(job_id, request)


@router.get("", response_model=JobPage, responses=error_responses(422))
async def list_jobs(query: Annotated[JobListQuery, Query()], service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """List the jobs, newest first, without the stations of their balances."""
    return await _JOBS.read_page(query, service, workspace)


@router.post(
    "/{job_id}/stop",
    response_model=Job,
    responses=error_responses(404, 412, 422),
    openapi_extra={"parameters": [IF_MATCH, VIEW]},
)
async def stop_job(job_id: str, request: Request, service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """End a job's search, and keep the best balance so far. A job that has ended is left as it is."""
    return await _JOBS.stop(job_id, request, service, workspace)


@router.delete(
    "/{job_id}",
    status_code=204,
    response_class=Response,
    responses=error_responses(404, 412),
    openapi_extra={"parameters": [IF_MATCH]},
)
def delete_job(job_id: str, request: Request, workspace: WorkspaceDep) -> None:
    """Stop a job, and remove it together with its balances."""
    jobs.remove(workspace, job_id, if_match_versions(request, job_id))
