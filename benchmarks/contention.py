"""This suite measures what large studies cost the API, and whether one workspace's requests stall another's.

A study is a job with variants, each of which becomes a job of its own. The service, a `Plant` of real processes, has
two workspaces: "north" makes the heavy requests, and "south" the small ones that might be stalled.
"""

import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from typing import Any, NamedTuple

import httpx
import psutil

from benchmarks.harness import Harness
from benchmarks.service import temporary_service
from tests.support.lines import line_of, random_line
from tests.support.plant import Plant

_WORKSPACE_KEYS = "north:north, south:south"  # Each workspace's API key is its own name.
_ROUNDS = 7
_TASK_COUNT = 5000
_CYCLE_TIME = 500
_VARIANT_COUNT = 40
_CONCURRENT_HEAVY_CALLS = 8
_CONCURRENT_POLLS = 10


class _ApiCall(NamedTuple):
    """An HTTP request on behalf of one workspace."""

    method: str
    path: str
    body: object = None
    api_key: str = "north"


def run_crowding(harness: Harness) -> None:
    """Run the three measurements on each database, without workers so that only the API is measured.

    `--only` picks the database.
    """
    for mode in ("sqlite", "postgresql"):
        if harness.only not in mode:
            continue
        with temporary_service(mode, workers=0, workspace_keys=_WORKSPACE_KEYS) as plant:
            print(f"{mode}:")
            _measure_memory_of_polls(plant)
            _compare_studies_with_jobs(plant)
            _measure_waits_behind_heavy_calls(plant)


def _measure_memory_of_polls(plant: Plant) -> None:
    """Print the memory that simultaneous polls of a study add to the API, when each reply is tens of megabytes."""
    # Long ids and a start, which every variant's request repeats, make the reply large.
    task_ids = [f"GEARBOX-HOUSING-ASSEMBLY-OPERATION-{number:05}" for number in range(_TASK_COUNT)]
    line = {"tasks": [{"id": task_id, "time": 5} for task_id in task_ids]}
    start = _assign_in_order(line, tasks_per_station=100)
    job = {"line_id": _store_line(plant, line), "cycle_time": _CYCLE_TIME, "start": start}
    accepted = _send(plant, _ApiCall("POST", "/v1/studies?view=summary", _as_study(job, variant_count=200)))
    study_path = accepted.headers["Location"]

    api_process = psutil.Process(plant.api.popen.pid)
    memory_before = api_process.memory_info().rss
    polls_have_ended = threading.Event()

    def watch_peak_memory() -> int:
        peak = memory_before
        while not polls_have_ended.wait(0.002):
            peak = max(peak, api_process.memory_info().rss)
        return peak

    with ThreadPoolExecutor(_CONCURRENT_POLLS + 1) as pool:
        peak_memory = pool.submit(watch_peak_memory)
        try:
            polls = [pool.submit(_fetch_size, plant, study_path) for _ in range(_CONCURRENT_POLLS)]
            reply_sizes = [poll.result() for poll in polls]
        finally:
            polls_have_ended.set()
    added_memory = peak_memory.result() - memory_before
    summary_size = _fetch_size(plant, f"{study_path}?view=summary")
    print(
        f"  Ten polls of {reply_sizes[0] / 1e6:.0f} MB add {added_memory / 1e6:.0f} MB; "
        f"a summary is {summary_size / 1e3:.0f} KB"
    )


def _compare_studies_with_jobs(plant: Plant) -> None:
    """Print how much longer the API takes to accept a study than to accept one job, for several kinds of request."""
    for name, job in _prepare_large_jobs(plant).items():
        submit_job = _ApiCall("POST", "/v1/jobs", job)
        submit_study = _ApiCall("POST", "/v1/studies", _as_study(job, _VARIANT_COUNT))
        job_seconds = []
        ratios = []
        for _ in range(_ROUNDS):
            job_seconds.append(_time_call(plant, submit_job))
            ratios.append(_time_call(plant, submit_study) / job_seconds[-1])
        print(
            f"  {_TASK_COUNT:,} tasks {name}: {_VARIANT_COUNT} variants take {median(ratios):.2f} times as long "
            f"as one job's {median(job_seconds):.3f} s"
        )


def _prepare_large_jobs(plant: Plant) -> dict[str, dict[str, Any]]:
    """Store long lines, and return five kinds of job on them, by the words that describe each kind."""
    rng = random.Random(0)
    plain_line = random_line(_TASK_COUNT)
    start = _assign_in_order(plain_line, tasks_per_station=10)

    line_with_rules = random_line(_TASK_COUNT)
    for task in line_with_rules["tasks"]:
        task["time_sd"] = rng.randint(0, 9)
        task["uses"] = {"space": rng.randint(1, 9)}
        task["equipment"] = [rng.choice("ab")]
    rules = {"max_overrun_probability": 0.05, "limits": {"space": 40}, "max_equipment": 1}

    roster = [{"name": f"P{number}", "pace": rng.randint(80, 120) / 100} for number in range(1000)]
    line_with_roster = random_line(_TASK_COUNT) | {"roster": roster}

    jobs = {
        "plain": {"line_id": _store_line(plant, plain_line)},
        "with a start": {"line_id": _store_line(plant, plain_line), "start": start},
        "with parallel stations": {"line_id": _store_line(plant, plain_line), "parallel": {"max": 3}},
        "with three rules": {"line_id": _store_line(plant, line_with_rules), **rules},
        "with 1,000 people": {"line_id": _store_line(plant, line_with_roster)},
    }
    return {name: job | {"cycle_time": _CYCLE_TIME} for name, job in jobs.items()}


def _measure_waits_behind_heavy_calls(plant: Plant) -> None:
    """Print how long one workspace waits to submit a tiny job while the other makes each kind of heavy call."""
    line = random_line(_TASK_COUNT)
    line_id = _store_line(plant, line)
    balance = {"line_id": line_id, "assignment": _assign_in_order(line, tasks_per_station=10)}
    balance_id = _send(plant, _ApiCall("POST", "/v1/balances", balance)).json()["id"]
    study = _as_study({"line_id": line_id, "cycle_time": _CYCLE_TIME}, _VARIANT_COUNT)
    heavy_calls = {
        "eight studies of 40 variants": _ApiCall("POST", "/v1/studies", study),
        "eight exports to Excel": _ApiCall("GET", f"/v1/balances/{balance_id}/export?format=xlsx"),
        "eight diagrams of 1,500 tasks": _ApiCall("POST", "/v1/lines/diagram", random_line(1500)),
    }
    small_call = _ApiCall("POST", "/v1/jobs", {"line": line_of([1]), "stations": 1}, api_key="south")
    seconds_alone = median(_time_call(plant, small_call) for _ in range(_ROUNDS))
    for name, heavy_call in heavy_calls.items():
        longest = _longest_wait_behind(plant, small_call, heavy_call)
        print(f"  Behind {name}, another workspace's job takes at most {longest:.3f} s (alone {seconds_alone:.3f} s)")


def _longest_wait_behind(plant: Plant, small_call: _ApiCall, heavy_call: _ApiCall) -> float:
    """Repeat the small call while several copies of the heavy call are served, and return its longest time."""
    waits = []
    with ThreadPoolExecutor(_CONCURRENT_HEAVY_CALLS) as pool:
        heavy_replies = [pool.submit(_send, plant, heavy_call) for _ in range(_CONCURRENT_HEAVY_CALLS)]
        while not all(reply.done() for reply in heavy_replies):
            time.sleep(0.05)
            waits.append(_time_call(plant, small_call))
    for reply in heavy_replies:
        reply.result()  # This raises the error of a heavy call that failed.
    return max(waits)


def _send(plant: Plant, call: _ApiCall) -> httpx.Response:
    """Make the call and return the reply, or raise an error if it does not succeed."""
    headers = {"Authorization": f"Bearer {call.api_key}"}
    return plant.client.request(call.method, call.path, json=call.body, headers=headers).raise_for_status()


def _time_call(plant: Plant, call: _ApiCall) -> float:
    """Make the call, and return the seconds that it took."""
    started_at = time.monotonic()
    _send(plant, call)
    return time.monotonic() - started_at


def _fetch_size(plant: Plant, path: str) -> int:
    """Fetch the path, and return the size of the reply in bytes."""
    return len(_send(plant, _ApiCall("GET", path)).content)


def _store_line(plant: Plant, line: dict[str, Any]) -> str:
    """Store the line in the service, and return its id."""
    return _send(plant, _ApiCall("POST", "/v1/lines", line)).json()["id"]


def _as_study(job: dict[str, Any], variant_count: int) -> dict[str, Any]:
    """Return a study whose variants raise the job's cycle time in steps of 1."""
    return job | {"variants": [{"cycle_time": job["cycle_time"] + step} for step in range(variant_count)]}


def _assign_in_order(line: dict[str, Any], tasks_per_station: int) -> dict[str, int]:
    """Return a station for each task id, filling the stations with the tasks in the order in which they are listed."""
    return {task["id"]: 1 + index // tasks_per_station for index, task in enumerate(line["tasks"])}
