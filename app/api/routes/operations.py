"""Health and figures, for orchestrators and Prometheus."""

import time
from collections.abc import Iterator
from itertools import accumulate
from typing import Annotated

import structlog
from fastapi import APIRouter, Query, Response
from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

from app.api.openapi import errors
from app.api.problems import RETRY_SOON, problem
from app.api.queries import ReadinessQuery
from app.api.schemas import Health, Readiness
from app.api.service import Service, ServiceDep
from app.broker import BROKER_ERRORS
from app.health import examine
from app.logs import cause
from app.store import counters

router = APIRouter(tags=["Operations"])


@router.get("/healthz", responses=errors())
async def is_alive() -> Health:
    """The process answers."""
    return Health()


@router.get("/readyz", response_model=Readiness, responses=errors(422))
def is_ready(query: Annotated[ReadinessQuery, Query()], service: ServiceDep) -> Readiness | Response:
    """The database and the broker can be reached, a worker is alive, and the queue moves. A backlog is no fault."""
    service.database.check_schema()
    service.database.check_writable()
    try:
        if service.broker:
            service.broker.backlog()
    except BROKER_ERRORS as error:
        structlog.get_logger().warning("broker_away", cause=cause(error))
        detail = "the broker cannot be reached; jobs are still accepted, and run once it is back"
        return problem(503, "broker_unavailable", detail, RETRY_SOON)
    vitals, trouble = examine(service.database, service.settings)
    if vitals.hosts:
        service.expects_workers_by = 0.0
    if trouble and query.scope == "service" and time.monotonic() >= service.expects_workers_by:
        return problem(503, *trouble, RETRY_SOON)
    return Readiness(workers=len(vitals.hosts), queued=vitals.queued)


@router.get(
    "/metrics",
    response_class=Response,
    responses={200: {"content": {"text/plain": {}}}, **errors()},
)
def get_metrics(service: ServiceDep) -> Response:
    """Prometheus figures. Those on jobs cover every worker."""
    return Response(generate_latest(_Figures(service)), media_type="text/plain; version=0.0.4")


class _Figures(Collector):
    def __init__(self, service: Service) -> None:
        self._service = service

    def collect(self) -> Iterator[Metric]:
        figures = counters.figures(self._service.database)
        yield GaugeMetricFamily("linebalance_jobs_queued", "The depth of the queue.", figures.queued)
        yield GaugeMetricFamily("linebalance_jobs_running", "Jobs that a worker holds.", figures.running)
        yield GaugeMetricFamily(
            "linebalance_oldest_queued_seconds", "Age of the oldest queued job.", figures.oldest_wait
        )
        vitals, _ = examine(self._service.database, self._service.settings)
        yield GaugeMetricFamily("linebalance_workers_alive", "Processes that can run a job.", len(vitals.hosts))
        yield GaugeMetricFamily("linebalance_queue_stalled", "1 if jobs wait that nobody takes.", vitals.is_stalled)
        ended = CounterMetricFamily("linebalance_jobs_ended", "Jobs that ended.", labels=["status", "outcome"])
        for label, total in sorted(figures.totals["ended"].items()):
            ended.add_metric(label.split(), total)
        yield ended
        yield GaugeMetricFamily("linebalance_webhooks_pending", "Endings not yet delivered.", figures.undelivered)
        attempts = CounterMetricFamily("linebalance_webhook_attempts", "By what came of them.", labels=["outcome"])
        for outcome in ("delivered", "retried", "failed"):
            attempts.add_metric([outcome], figures.totals["webhooks"].get(outcome, 0))
        yield attempts
        for name, meaning in (("waiting", "From submission to first start."), ("solving", "From first start to end.")):
            totals = figures.totals[name]
            counts = accumulate(totals.get(str(bucket), 0.0) for bucket in counters.BUCKETS)
            buckets = list(zip(map(floatToGoString, counters.BUCKETS), counts, strict=True))
            yield HistogramMetricFamily(f"linebalance_job_{name}_seconds", meaning, buckets, totals.get("sum", 0.0))
        yield from self._service.replies.collect()
