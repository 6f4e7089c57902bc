"""This suite submits many jobs and studies while the workers, the API, Redis and the webhook receiver fail at random.

It checks the service's promises. Every accepted job ends exactly once. The end of every submitted job or study is
delivered by webhook, and under one message id however often the call is retried. The service is a `Plant` of real
processes that the suite starts for itself.
"""

import random
import signal
import time
from collections import Counter
from concurrent.futures import Future, ThreadPoolExecutor
from http import HTTPStatus
from typing import Any

import httpx

from benchmarks.harness import Harness
from benchmarks.service import temporary_service
from tests.support.lines import HARD, random_line
from tests.support.plant import Plant
from tests.support.receivers import SECRET, receiver
from tests.support.servers import until

_DEFAULT_SUBMISSIONS = 1000
_SECONDS_BETWEEN_SUBMISSIONS = 0.08
_MAX_SECONDS = 900
_WEBHOOK_FAILURE_PROBABILITY = 0.2


def run_soak(harness: Harness) -> None:
    """Make `--sample` submissions while processes are killed, and exit with an error if a promise is broken."""
    submission_count = harness.sample or _DEFAULT_SUBMISSIONS
    with (
        receiver(_draw_webhook_status) as webhook_receiver,
        temporary_service(
            "distributed", workers=2, lease_seconds=3, webhook_origins=webhook_receiver.url, webhook_secret=SECRET
        ) as plant,
        ThreadPoolExecutor(1) as pool,
    ):
        started_at = time.monotonic()
        submitter = pool.submit(_submit_all, plant, submission_count, webhook_receiver.url)
        kills = _kill_processes_until_jobs_end(plant, submitter, deadline=started_at + _MAX_SECONDS)
        submissions = submitter.result()
        until(lambda: not plant.sql("SELECT id FROM deliveries LIMIT 1"), _MAX_SECONDS)

        job_ids = _job_ids_of(submissions)
        print(f"{len(job_ids)} jobs in {time.monotonic() - started_at:.0f} s under these kills: {dict(kills)}")
        jobs_ended_once = _check_jobs(plant, job_ids)
        endings_were_delivered = _check_webhooks(webhook_receiver.calls, submissions)
    if not (jobs_ended_once and endings_were_delivered):
        raise SystemExit("a promise was broken")


def _draw_webhook_status(_request: object) -> int:
    """Return the status with which the receiver answers a webhook call: now and then, at random, an error."""
    if random.random() < _WEBHOOK_FAILURE_PROBABILITY:
        return HTTPStatus.INTERNAL_SERVER_ERROR
    return HTTPStatus.OK


def _submit_all(plant: Plant, count: int, callback_url: str) -> list[dict[str, Any]]:
    """Make so many submissions one after another, and return the jobs and studies that the service replies with."""
    return [_submit(plant, number, callback_url) for number in range(count)]


def _submit(plant: Plant, number: int, callback_url: str) -> dict[str, Any]:
    """Submit a job or a study as a factory's software would: under one idempotency key, until it is accepted.

    One submission in ten is a job that runs for a second, and one in twenty is a study of five variants.
    """
    path = "/v1/jobs"
    body = {"threads": 1, "callback_url": callback_url}
    if number % 10 == 0:
        body |= HARD | {"time_limit": 1}
    else:
        body |= {"line": random_line(30, seed=number), "cycle_time": 200}
    if number % 20 == 5:
        path = "/v1/studies"
        body["variants"] = [{"cycle_time": 200 + 10 * step} for step in range(5)]

    def post() -> dict[str, Any]:
        reply = plant.client.post(path, json=body, headers={"Idempotency-Key": str(number)})
        return reply.raise_for_status().json()

    time.sleep(_SECONDS_BETWEEN_SUBMISSIONS)
    return until(post, ignoring=[httpx.TransportError])


def _kill_processes_until_jobs_end(plant: Plant, submitter: Future, deadline: float) -> Counter[str]:
    """Kill and restart a worker, the API or Redis every few seconds, and return the number of kills of each.

    Stop when everything is submitted and every job has ended, or at the deadline.
    """
    rng = random.Random(0)
    targets = [("worker", worker) for worker in plant.workers]
    targets += [("API", plant.api), ("Redis", plant.redis)]
    kills = Counter[str]()
    while not submitter.done() or plant.sql("SELECT id FROM jobs WHERE finished_at IS NULL LIMIT 1"):
        if time.monotonic() > deadline:
            break
        time.sleep(rng.uniform(2, 8))
        name, process = rng.choice(targets)
        process.signal_all(signal.SIGKILL)
        process.stop()
        kills[name] += 1
        time.sleep(rng.uniform(0, 1))
        process.start()
    return kills


def _is_study(submission: dict[str, Any]) -> bool:
    return "jobs" in submission


def _job_ids_of(submissions: list[dict[str, Any]]) -> set[str]:
    """Return the ids of all the jobs that the service accepted, including those within studies."""
    job_ids = set()
    for submission in submissions:
        if _is_study(submission):
            job_ids.update(job["id"] for job in submission["jobs"])
        else:
            job_ids.add(submission["id"])
    return job_ids


def _check_jobs(plant: Plant, accepted_ids: set[str]) -> bool:
    """Print how the jobs ended, and return whether each accepted job ended exactly once."""
    ended_jobs = plant.sql("SELECT id, status, attempts FROM jobs WHERE finished_at IS NOT NULL")
    ended_ids = {job_id for job_id, _, _ in ended_jobs}
    statuses = Counter(status for _, status, _ in ended_jobs)
    retried = sum(attempts > 1 for _, _, attempts in ended_jobs)
    lost = len(accepted_ids - ended_ids)

    # Work that was done twice shows as a second ending, a second balance, or a job that no client was told about.
    extra_endings = int(plant.endings()) - len(ended_ids)
    jobs_with_extra_balances = plant.sql("SELECT job_id FROM balances GROUP BY job_id HAVING count(*) > 1")
    extra_jobs = ended_ids - accepted_ids
    finished_twice = extra_endings + len(jobs_with_extra_balances) + len(extra_jobs)

    print(f"Ended: {dict(statuses)}; {retried} after a retry. Lost: {lost}. Finished twice: {finished_twice}")
    return lost == 0 and finished_twice == 0


def _check_webhooks(calls: list[tuple[str, dict[str, Any], int]], submissions: list[dict[str, Any]]) -> bool:
    """Print what the receiver got, and return whether each submission's end was delivered under one message id.

    `calls` has the message id, the event and the receiver's status of every call whose signature was valid.
    """
    delivered_ids = {event["data"]["id"] for _, event, status in calls if status == HTTPStatus.OK}
    submitted_ids = {submission["id"] for submission in submissions}
    message_ids = {message_id for message_id, _, _ in calls}
    undelivered = len(submitted_ids - delivered_ids)
    extra_message_ids = len(message_ids) - len(delivered_ids)
    failed_calls = sum(status != HTTPStatus.OK for _, _, status in calls)
    studies = sum(_is_study(submission) for submission in submissions)
    print(
        f"{len(delivered_ids)} endings delivered and verified, {studies} of them of studies, "
        f"after {failed_calls} failed calls"
    )
    print(f"Never delivered: {undelivered}. Delivered under a second id: {extra_message_ids}")
    return undelivered == 0 and extra_message_ids == 0
