"""Admitting work to the API's threads, so that no workspace can stall another.

Work that goes through much data has a narrow lane of its own, which also bounds the memory in use. Within each lane,
the next free thread goes to the workspace whose work has taken the least time.
"""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

import anyio
from anyio import to_thread

Outcome = TypeVar("Outcome")

HEAVY_BYTES = 128 * 2**10  # about a line of 2,000 tasks, which takes a twentieth of a second
_HEAVY_THREADS = 2
_LIGHT_THREADS = 8


@dataclass
class _Account:
    """A workspace's use of a lane, for as long as it has work there."""

    seconds: float
    running: int = 0
    waiting: deque[anyio.Event] = field(default_factory=deque)


class FairLane:
    """A number of threads that workspaces share. It is used only from the event loop, so it needs no lock."""

    def __init__(self, threads: int, most_for_one_workspace: int) -> None:
        self._free = threads
        self._most_for_one_workspace = most_for_one_workspace
        self._limiter = anyio.CapacityLimiter(threads)  # apart from the default threads, on which polls run
        self._accounts: dict[str, _Account] = {}

    async def run(self, workspace: str, work: Callable[[], Outcome]) -> Outcome:
        """Wait for this workspace's turn, run `work` on a thread, and charge the time that it took."""
        account = self._account_of(workspace)
        turn = anyio.Event()
        account.waiting.append(turn)
        try:
            self._give_turns()
            if not turn.is_set():
                await turn.wait()
            began = time.monotonic()
            try:
                return await to_thread.run_sync(work, limiter=self._limiter)
            finally:
                account.seconds += time.monotonic() - began
        finally:
            self._leave(workspace, turn)

    def _account_of(self, workspace: str) -> _Account:
        """A newcomer starts level with whoever has had the least, so that nobody saves up time by being idle."""
        if workspace not in self._accounts:
            least = min((account.seconds for account in self._accounts.values()), default=0.0)
            self._accounts[workspace] = _Account(seconds=least)
        return self._accounts[workspace]

    def _leave(self, workspace: str, turn: anyio.Event) -> None:
        account = self._accounts[workspace]
        if turn.is_set():
            account.running -= 1
            self._free += 1
        else:  # the request was cancelled while it waited
            account.waiting.remove(turn)
        if not (account.running or account.waiting):
            del self._accounts[workspace]
        self._give_turns()

    def _give_turns(self) -> None:
        while self._free and (ready := [account for account in self._accounts.values() if self._is_ready(account)]):
            account = min(ready, key=lambda account: (account.running, account.seconds))
            account.running += 1
            self._free -= 1
            account.waiting.popleft().set()

    def _is_ready(self, account: _Account) -> bool:
        return bool(account.waiting) and account.running < self._most_for_one_workspace


class Admission:
    """The two lanes. Where there are several workspaces, none may fill more than half of either."""

    def __init__(self, has_several_workspaces: bool) -> None:
        parts = 2 if has_several_workspaces else 1
        self._heavy = FairLane(_HEAVY_THREADS, _HEAVY_THREADS // parts)
        self._light = FairLane(_LIGHT_THREADS, _LIGHT_THREADS // parts)

    async def run(self, workspace: str, work: Callable[[], Outcome], weight: int = 0) -> Outcome:
        """Run `work` on a thread in its turn. `weight` is about how many bytes of data it goes through."""
        lane = self._heavy if weight > HEAVY_BYTES else self._light
        return await lane.run(workspace, work)
