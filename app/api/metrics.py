"""This module presents the service's state and counters as Prometheus metrics.

The counters on jobs and webhooks are kept in the database, so every API process reports the same totals for all the
workers. They are stored by name and then by label. Only the count of HTTP replies belongs to this process alone.
"""

from collections.abc import Iterator
from itertools import accumulate

from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

from app.api.service import Service
from app.health import check_health
from app.store import counters


class MetricsCollector(Collector):
    """A Prometheus collector that reads the database anew for each scrape."""

    def __init__(self, service: Service) -> None:
        self._service = service

    def collect(self) -> Iterator[Metric]:
        """Yield the metrics on the queue, the workers, ended jobs, webhooks, job durations and HTTP replies."""
        snapshot = counters.fetch_metrics(self._service.database)
        yield GaugeMetricFamily("linebalance_jobs_queued", "The depth of the queue.", snapshot.queued)
        yield GaugeMetricFamily("linebalance_jobs_running", "Jobs that a worker holds.", snapshot.running)
        yield GaugeMetricFamily(
            "linebalance_oldest_queued_seconds", "Age of the oldest queued job.", snapshot.oldest_wait
        )

        worker_vitals, _ = check_health(self._service.database, self._service.settings)
        yield GaugeMetricFamily("linebalance_workers_alive", "Processes that can run a job.", len(worker_vitals.hosts))
        yield GaugeMetricFamily(
            "linebalance_queue_stalled", "1 if jobs wait that nobody takes.", worker_vitals.is_stalled
        )

        totals = snapshot.totals
        yield _ended_jobs_counter(totals["ended"])
        yield GaugeMetricFamily("linebalance_webhooks_pending", "Endings not yet delivered.", snapshot.undelivered)
        yield _webhook_attempts_counter(totals["webhooks"])
        yield _histogram("linebalance_job_waiting_seconds", "From submission to first start.", totals["waiting"])
        yield _histogram("linebalance_job_solving_seconds", "From first start to end.", totals["solving"])
        yield from self._service.reply_counter.collect()


def _ended_jobs_counter(totals: dict[str, float]) -> Metric:
    """Build the counter of ended jobs, from totals whose labels are a status and an outcome with a space between."""
    counter = CounterMetricFamily("linebalance_jobs_ended", "Jobs that ended.", labels=["status", "outcome"])
    for label, total in sorted(totals.items()):
        counter.add_metric(label.split(), total)
    return counter


def _webhook_attempts_counter(totals: dict[str, float]) -> Metric:
    """Build the counter of attempts to deliver a webhook. Every outcome is listed, even if it has never occurred."""
    counter = CounterMetricFamily("linebalance_webhook_attempts", "By what came of them.", labels=["outcome"])
    for outcome in ("delivered", "retried", "failed"):
        counter.add_metric([outcome], totals.get(outcome, 0))
    return counter


def _histogram(name: str, description: str, totals: dict[str, float]) -> Metric:
    """Build a histogram of durations from stored totals, in the cumulative form that Prometheus expects.

    `totals` has the number of durations in each bucket under the bucket's upper bound, and their sum under `sum`.
    """
    bound_labels = map(floatToGoString, counters.BUCKETS)
    counts = [totals.get(str(bound), 0.0) for bound in counters.BUCKETS]
    cumulative_buckets = list(zip(bound_labels, accumulate(counts), strict=True))
    return HistogramMetricFamily(name, description, cumulative_buckets, totals.get("sum", 0.0))
