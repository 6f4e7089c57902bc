"""These routes report the service's health to orchestrators, and its metrics to Prometheus."""

import time
from typing import Annotated

import structlog
from fastapi import APIRouter, Query, Response
from prometheus_client import generate_latest

from app.api.metrics import MetricsCollector
from app.api.openapi import error_responses
from app.api.problems import RETRY_SOON, problem_response
from app.api.queries import ReadinessQuery
from app.api.schemas import Health, Readiness
from app.api.service import ServiceDep
from app.broker import BROKER_ERRORS
from app.health import check_health
from app.logs import describe_error

router = APIRouter(tags=["Operations"])


@router.get("/healthz", responses=error_responses())
async def is_alive() -> Health:
    """Check that the process answers. Nothing else is tested."""
    return Health()


@router.get("/readyz", response_model=Readiness, responses=error_responses(422))
def is_ready(query: Annotated[ReadinessQuery, Query()], service: ServiceDep) -> Readiness | Response:
    """Check that the database and the broker can be reached, that a worker is alive, and that the queue moves.

    A backlog of jobs does not make the service unready.
    """
    service.database.check_schema()
    service.database.check_writable()
    try:
        if service.broker:
            service.broker.backlog()  # The call only tests the connection.
    except BROKER_ERRORS as error:
        structlog.get_logger().warning("broker_away", cause=describe_error(error))
        detail = "the broker cannot be reached; jobs are still accepted, and run once it is back"
        return problem_response(503, "broker_unavailable", detail, RETRY_SOON)

    worker_vitals, trouble = check_health(service.database, service.settings)
    live_workers = len(worker_vitals.hosts)
    # Workers get a grace period after the API starts, which ends as soon as one has been seen.
    if live_workers:
        service.expects_workers_by = 0.0
    is_grace_period_over = time.monotonic() >= service.expects_workers_by
    if trouble and query.scope == "service" and is_grace_period_over:
        return problem_response(503, trouble.code, trouble.detail, RETRY_SOON)
    return Readiness(workers=live_workers, queued=worker_vitals.queued)


@router.get(
    "/metrics",
    response_class=Response,
    responses={200: {"content": {"text/plain": {}}}, **error_responses()},
)
def get_metrics(service: ServiceDep) -> Response:
    """Return the service's metrics in Prometheus's text format. The metrics on jobs cover every worker."""
    return Response(generate_latest(MetricsCollector(service)), media_type="text/plain; version=0.0.4")
