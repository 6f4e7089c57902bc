"""This module shares the API's threads among workspaces, so that no workspace can stall another.

A workspace is one group of callers. A lane is a fixed number of threads, with a queue for each workspace. Work that
goes through much data runs in a narrow lane of its own, which also bounds the memory in use. Within a lane, a free
thread goes to the workspace that has the fewest threads, and among those to the one that has used the least time.
"""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

import anyio
from anyio import to_thread

T = TypeVar("T")

# Work on more data than this is heavy. It is about the size of a line of 2,000 tasks, which takes 0.05 seconds.
HEAVY_BYTES = 128 * 2**10
_HEAVY_THREADS = 2
_LIGHT_THREADS = 8


@dataclass
class _LaneUsage:
    """One workspace's use of a lane. It is kept only while the workspace has work running or waiting there."""

    seconds_used: float
    threads_in_use: int = 0
    waiting_turns: deque[anyio.Event] = field(default_factory=deque)  # Each is set when its work may start.


class FairLane:
    """A fixed number of threads that workspaces share. It is used only from the event loop, so it needs no lock."""

    def __init__(self, threads: int, max_threads_per_workspace: int) -> None:
        self._free_threads = threads
        self._max_threads_per_workspace = max_threads_per_workspace
        # The lane has a limiter of its own, so that it takes none of the default threads, on which polls run.
        self._limiter = anyio.CapacityLimiter(threads)
        self._usages: dict[str, _LaneUsage] = {}

    async def run(self, workspace: str, work: Callable[[], T]) -> T:
        """Wait for this workspace's turn, run `work` on a thread, and charge the workspace the time that it took."""
        usage = self._get_or_add_usage(workspace)
        turn = anyio.Event()
        usage.waiting_turns.append(turn)
        try:
            self._assign_free_threads()
            if not turn.is_set():
                await turn.wait()
            started_at = time.monotonic()
            try:
                return await to_thread.run_sync(work, limiter=self._limiter)
            finally:
                usage.seconds_used += time.monotonic() - started_at
        finally:
            self._release(workspace, turn)

    def _get_or_add_usage(self, workspace: str) -> _LaneUsage:
        """Return a workspace's usage of the lane, and start to track it if the workspace has no work here yet.

        A newcomer starts level with the workspace that has used the least, so that none saves up time by being idle.
        """
        if workspace not in self._usages:
            min_seconds = min((usage.seconds_used for usage in self._usages.values()), default=0.0)
            self._usages[workspace] = _LaneUsage(seconds_used=min_seconds)
        return self._usages[workspace]

    def _release(self, workspace: str, turn: anyio.Event) -> None:
        """Give up the thread or the place in the queue that `turn` stands for, and let waiting work start."""
        usage = self._usages[workspace]
        if turn.is_set():
            usage.threads_in_use -= 1
            self._free_threads += 1
        else:  # The request was cancelled while it waited.
            usage.waiting_turns.remove(turn)
        if not usage.threads_in_use and not usage.waiting_turns:
            del self._usages[workspace]
        self._assign_free_threads()

    def _assign_free_threads(self) -> None:
        """Give each free thread to the waiting workspace with the fewest threads, and then the least time used."""
        while self._free_threads:
            candidates = [usage for usage in self._usages.values() if self._can_take_thread(usage)]
            if not candidates:
                return
            next_in_turn = min(candidates, key=lambda usage: (usage.threads_in_use, usage.seconds_used))
            next_in_turn.threads_in_use += 1
            self._free_threads -= 1
            next_in_turn.waiting_turns.popleft().set()

    def _can_take_thread(self, usage: _LaneUsage) -> bool:
        return bool(usage.waiting_turns) and usage.threads_in_use < self._max_threads_per_workspace


class Admission:
    """A lane for heavy work and a lane for light work. Of several workspaces, none may fill more than half a lane."""

    def __init__(self, has_several_workspaces: bool) -> None:
        shares = 2 if has_several_workspaces else 1
        self._heavy_lane = FairLane(_HEAVY_THREADS, max_threads_per_workspace=_HEAVY_THREADS // shares)
        self._light_lane = FairLane(_LIGHT_THREADS, max_threads_per_workspace=_LIGHT_THREADS // shares)

    async def run(self, workspace: str, work: Callable[[], T], cost: int = 0) -> T:
        """Run `work` on a thread in the workspace's turn. `cost` is about how many bytes of data it goes through."""
        lane = self._heavy_lane if cost > HEAVY_BYTES else self._light_lane
        return await lane.run(workspace, work)
