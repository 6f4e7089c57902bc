"""Many jobs and studies with webhooks, while workers, the API, Redis and the receiver fail at random."""

import random
import signal
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import httpx

from benchmarks.harness import Setup
from benchmarks.service import throwaway
from tests.support.lines import HARD, random_line
from tests.support.plant import Plant
from tests.support.receivers import SECRET, receiver
from tests.support.servers import until

_MOST_SECONDS = 900
_FAILING_SHARE = 0.2


def soak(setup: Setup) -> None:
    count, draw, kills = setup.sample or 1000, random.Random(0), Counter()
    with (
        receiver(lambda _: 500 if random.random() < _FAILING_SHARE else 200) as mes,
        throwaway("distributed", workers=2, lease_seconds=3, webhook_origins=mes.url, webhook_secret=SECRET) as plant,
        ThreadPoolExecutor(1) as pool,
    ):
        began = time.monotonic()
        submitting = pool.submit(lambda: [_submit(plant, number, mes.url) for number in range(count)])
        victims = [("worker", worker) for worker in plant.workers] + [("API", plant.api), ("Redis", plant.redis)]
        while not submitting.done() or plant.sql("SELECT id FROM jobs WHERE finished_at IS NULL LIMIT 1"):
            if time.monotonic() > began + _MOST_SECONDS:
                break
            time.sleep(draw.uniform(2, 8))
            name, victim = draw.choice(victims)
            victim.signal_all(signal.SIGKILL)
            victim.stop()
            kills[name] += 1
            time.sleep(draw.uniform(0, 1))
            victim.start()
        submitted = submitting.result()
        accepted = [job["id"] for one in submitted for job in one.get("jobs", [one])]
        until(lambda: not plant.sql("SELECT id FROM deliveries LIMIT 1"), _MOST_SECONDS)
        jobs = {
            row[0]: row[1:] for row in plant.sql("SELECT id, status, attempts FROM jobs WHERE finished_at IS NOT NULL")
        }
        lost, twice = len(set(accepted) - jobs.keys()), int(plant.endings()) - len(jobs)
        twice += len(plant.sql("SELECT job_id FROM balances GROUP BY job_id HAVING count(*) > 1")) + len(
            jobs.keys() - set(accepted)
        )
        statuses, retried = Counter(status for status, _ in jobs.values()), sum(tries > 1 for _, tries in jobs.values())
        print(f"{len(set(accepted))} jobs in {time.monotonic() - began:.0f} s under these kills: {dict(kills)}")
        print(f"Ended: {dict(statuses)}; {retried} after a retry. Lost: {lost}. Finished twice: {twice}")
        told = {event["data"]["id"] for _, event, status in mes.calls if status == 200}
        untold = len({one["id"] for one in submitted} - told)
        renamed = len({message for message, _, _ in mes.calls}) - len(told)
        failed, studies = sum(status != 200 for *_, status in mes.calls), sum("jobs" in one for one in submitted)
        print(f"{len(told)} endings delivered and verified, {studies} of them of studies, after {failed} failed calls")
        print(f"Never delivered: {untold}. Delivered under a second id: {renamed}")
    if lost or twice or untold or renamed:
        raise SystemExit("a promise was broken")


def _submit(plant: Plant, number: int, callback_url: str) -> dict[str, Any]:
    """As an MES would: again and again, under one key, until it is accepted.

    Every tenth job runs for a second, and every twentieth call is a study of five.
    """
    body = HARD | {"time_limit": 1} if number % 10 == 0 else {"line": random_line(30, number), "cycle_time": 200}
    body |= {"threads": 1, "callback_url": callback_url}
    body |= {"variants": [{"cycle_time": 200 + 10 * step} for step in range(5)]} if number % 20 == 5 else {}
    path, headers = "/v1/studies" if "variants" in body else "/v1/jobs", {"Idempotency-Key": str(number)}
    time.sleep(0.08)
    return until(
        lambda: plant.client.post(path, json=body, headers=headers).raise_for_status().json(),
        ignoring=[httpx.TransportError],
    )
