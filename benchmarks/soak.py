"""Many jobs, while workers, the API and Redis are killed at random."""

import random
import signal
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import httpx

from benchmarks.service import throwaway
from benchmarks.setup import Setup
from tests.support.lines import HARD, random_line
from tests.support.plant import Plant
from tests.support.servers import until

_MOST_SECONDS = 900


def soak(setup: Setup) -> None:
    count, draw, kills = setup.sample or 1000, random.Random(0), Counter()
    with throwaway("distributed", workers=2, lease_seconds=3) as plant, ThreadPoolExecutor(1) as pool:
        began = time.monotonic()
        submitting = pool.submit(lambda: [_submit(plant, number) for number in range(count)])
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
        accepted = submitting.result()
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
    if lost or twice:
        raise SystemExit("a promise was broken")


def _submit(plant: Plant, number: int) -> str:
    """As an MES would: again and again, under one key, until it is accepted. Every tenth job runs for a second."""
    request = HARD | {"time_limit": 1} if number % 10 == 0 else {"line": random_line(30, number), "cycle_time": 200}
    time.sleep(0.08)
    headers = {"Idempotency-Key": str(number)}
    return until(lambda: plant.submit(request | {"threads": 1}, **headers), ignoring=[httpx.TransportError])
