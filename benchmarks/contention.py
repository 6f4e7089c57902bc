"""What large studies cost the API, and whether one workspace's requests stall another's."""

import random
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from typing import Any

import httpx
import psutil

from benchmarks.harness import Setup
from benchmarks.service import throwaway
from tests.support.lines import line_of, random_line
from tests.support.plant import Plant

_ROUNDS = 7
_KEYS = "north:north, south:south"


def crowding(setup: Setup) -> None:
    """Run without workers, so that only the API is measured. `--only` picks the database."""
    for mode in ("sqlite", "postgresql"):
        if setup.only in mode:
            with throwaway(mode, workers=0, workspace_keys=_KEYS) as plant:
                print(f"{mode}:")
                _polls_of_a_large_study(plant)
                _studies_against_jobs(plant)
                _a_small_job_behind_others(plant)


def _call(plant: Plant, method: str, path: str, body: object = None, key: str = "north") -> httpx.Response:
    return plant.client.request(method, path, json=body, headers={"Authorization": f"Bearer {key}"}).raise_for_status()


def _seconds(action: Callable[..., object], *arguments: object) -> float:
    began = time.monotonic()
    action(*arguments)
    return time.monotonic() - began


def _stored(plant: Plant, line: dict[str, Any]) -> dict[str, Any]:
    return {"line_id": _call(plant, "POST", "/v1/lines", line).json()["id"]}


def _with_variants(job: dict[str, Any], count: int) -> dict[str, Any]:
    return job | {"variants": [{"cycle_time": job["cycle_time"] + step} for step in range(count)]}


def _jobs_on_long_lines(plant: Plant) -> dict[str, dict[str, Any]]:
    dice = random.Random(0)
    plain = random_line(5000)
    ruled = random_line(5000)
    for task in ruled["tasks"]:
        task |= {"time_sd": dice.randint(0, 9), "uses": {"space": dice.randint(1, 9)}, "equipment": [dice.choice("ab")]}
    rules = {"max_overrun_probability": 0.05, "limits": {"space": 40}, "max_equipment": 1}
    staffed = random_line(5000)
    staffed["roster"] = [{"name": f"P{number}", "pace": dice.randint(80, 120) / 100} for number in range(1000)]
    start = {task["id"]: 1 + place // 10 for place, task in enumerate(plain["tasks"])}
    jobs = {
        "plain": _stored(plant, plain),
        "with a start": _stored(plant, plain) | {"start": start},
        "with parallel stations": _stored(plant, plain) | {"parallel": {"max": 3}},
        "with three rules": _stored(plant, ruled) | rules,
        "with 1,000 people": _stored(plant, staffed),
    }
    return {name: job | {"cycle_time": 500} for name, job in jobs.items()}


def _studies_against_jobs(plant: Plant) -> None:
    for name, job in _jobs_on_long_lines(plant).items():
        study = _with_variants(job, 40)
        pairs = [
            (_seconds(_call, plant, "POST", "/v1/jobs", job), _seconds(_call, plant, "POST", "/v1/studies", study))
            for _ in range(_ROUNDS)
        ]
        ratio = median(for_study / for_job for for_job, for_study in pairs)
        job_seconds = median(for_job for for_job, _ in pairs)
        print(f"  5,000 tasks {name}: 40 variants take {ratio:.2f} times as long as one job's {job_seconds:.3f} s")


def _a_small_job_behind_others(plant: Plant) -> None:
    long_line = random_line(5000)
    named = _stored(plant, long_line)
    assignment = {task["id"]: 1 + place // 10 for place, task in enumerate(long_line["tasks"])}
    balance = _call(plant, "POST", "/v1/balances", named | {"assignment": assignment}).json()["id"]
    crowds = {
        "eight studies of 40 variants": ("POST", "/v1/studies", _with_variants(named | {"cycle_time": 500}, 40)),
        "eight exports to Excel": ("GET", f"/v1/balances/{balance}/export?format=xlsx"),
        "eight diagrams of 1,500 tasks": ("POST", "/v1/lines/diagram", random_line(1500)),
    }
    small_job = ("POST", "/v1/jobs", {"line": line_of([1]), "stations": 1}, "south")
    alone = median(_seconds(_call, plant, *small_job) for _ in range(_ROUNDS))
    for name, request in crowds.items():
        waits = []
        with ThreadPoolExecutor(8) as pool:
            crowd = [pool.submit(_call, plant, *request) for _ in range(8)]
            while not all(reply.done() for reply in crowd):
                time.sleep(0.05)
                waits.append(_seconds(_call, plant, *small_job))
        for reply in crowd:
            reply.result()
        print(f"  Behind {name}, another workspace's job takes at most {max(waits):.3f} s (alone {alone:.3f} s)")


def _polls_of_a_large_study(plant: Plant) -> None:
    ids = [f"GEARBOX-HOUSING-ASSEMBLY-OPERATION-{number:05}" for number in range(5000)]
    job = _stored(plant, {"tasks": [{"id": task, "time": 5} for task in ids]})
    job |= {"cycle_time": 500, "start": {task: 1 + place // 100 for place, task in enumerate(ids)}}
    study = _call(plant, "POST", "/v1/studies?view=summary", _with_variants(job, 200)).headers["Location"]
    api = psutil.Process(plant.api.popen.pid)
    before = api.memory_info().rss
    peak = before
    is_over = threading.Event()

    def watch_memory() -> None:
        nonlocal peak
        while not is_over.wait(0.002):
            peak = max(peak, api.memory_info().rss)

    with ThreadPoolExecutor(11) as pool:
        pool.submit(watch_memory)
        try:
            sizes = list(pool.map(lambda _: len(_call(plant, "GET", study).content), range(10)))
        finally:
            is_over.set()
    summary = len(_call(plant, "GET", f"{study}?view=summary").content)
    added = peak - before
    print(f"  Ten polls of {sizes[0] / 1e6:.0f} MB add {added / 1e6:.0f} MB; a summary is {summary / 1e3:.0f} KB")
