import threading
from functools import partial
from types import SimpleNamespace

import anyio
import pytest

from app.api import admission
from app.api.admission import HEAVY_BYTES, Admission, FairLane

pytestmark = pytest.mark.anyio
HEAVY = HEAVY_BYTES + 1


@pytest.fixture
def anyio_backend():
    return "asyncio"


async def test_a_workspace_that_floods_both_lanes_leaves_room_for_another():
    lanes = Admission(has_several_workspaces=True)
    is_released = threading.Event()
    with anyio.fail_after(60):
        async with anyio.create_task_group() as requests:
            for cost in [0, HEAVY] * 20:
                requests.start_soon(lanes.run, "north", is_released.wait, cost)
            await anyio.wait_all_tasks_blocked()
            try:
                assert [await lanes.run("south", lambda: "done", cost) for cost in (0, HEAVY)] == ["done"] * 2
            finally:
                is_released.set()


async def test_light_work_passes_the_heavy_work_of_its_own_workspace():
    lanes = Admission(has_several_workspaces=False)
    is_released = threading.Event()
    with anyio.fail_after(60):
        async with anyio.create_task_group() as requests:
            for _ in range(20):
                requests.start_soon(lanes.run, "default", is_released.wait, HEAVY)
            await anyio.wait_all_tasks_blocked()
            try:
                assert await lanes.run("default", lambda: "done") == "done"
            finally:
                is_released.set()


async def test_turns_go_by_the_time_that_work_really_took(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(admission, "time", SimpleNamespace(monotonic=lambda: clock.now))
    lane = FairLane(threads=1, max_threads_per_workspace=1)
    all_have_asked = threading.Event()
    order = []

    def work(workspace, seconds):
        all_have_asked.wait()
        order.append(workspace)
        clock.now += seconds

    async with anyio.create_task_group() as requests:
        for workspace, seconds in [("slow", 3.5)] * 3 + [("quick", 1)] * 8:
            requests.start_soon(lane.run, workspace, partial(work, workspace, seconds))
        await anyio.wait_all_tasks_blocked()
        all_have_asked.set()
    assert order == ["slow", *["quick"] * 4, "slow", *["quick"] * 3, "slow", "quick"]


async def test_a_failure_and_a_cancelled_wait_both_give_their_place_back():
    lane = FairLane(threads=1, max_threads_per_workspace=1)
    is_released = threading.Event()
    with anyio.fail_after(60):
        with pytest.raises(ZeroDivisionError):
            await lane.run("north", lambda: 1 / 0)
        async with anyio.create_task_group() as requests:
            requests.start_soon(lane.run, "north", is_released.wait)
            await anyio.wait_all_tasks_blocked()
            with anyio.move_on_after(0.01):
                await lane.run("south", pytest.fail)
            is_released.set()
        assert await lane.run("south", lambda: "done") == "done"
