"""What the threads of a search share: the best balance, the bound, the clock and the order to halt.

A balance has a *key*, a tuple in which lower is better, whose first entry is its *score*. The *bound* is a key that no
balance can beat. A *halt cell* is a one-number array that compiled code polls, and gives up once it is set. A *stage*
is a search within a search, usually of a changed problem and for a part of the time.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import NamedTuple

import numpy as np

from balancing.core import plain_python, watchdog
from balancing.core.alarms import alarm
from balancing.core.kinds import kind_of
from balancing.core.multi_manning import Schedule
from balancing.core.objectives import Key, Solution, meets
from balancing.core.problem import Ints, Problem

_GRACE_SECONDS = 0.15  # how long a thread may work on after the halt before it is left behind


class SearchSnapshot(NamedTuple):
    """A search at one moment."""

    best: Solution | None
    bound: Key
    history: list[tuple[float, int]]
    front: list[Ints]


class Search:
    """A method offers balances to this, and raises its bound. It halts at a proof, at the deadline or on request."""

    def __init__(self, problem: Problem, deadline: float, threads: int, seed: int, bound: Key | None = None) -> None:
        """Take the deadline as a `time.monotonic()`. Without a known `bound`, work out the one that needs no search."""
        self.problem = problem
        self.kind = kind_of(problem)
        self.worst_score = self.kind.worst_score()
        self.deadline = deadline
        self.threads = threads
        self.seed = seed
        self.halt = _new_halt_cell()
        # The passes for a first balance outlast `halt`, and poll this cell instead. It is shared with the stages.
        self.final_halt = _new_halt_cell()
        self.is_ended = False  # unlike a proof, this halts the stages too
        self.best: Solution | None = None
        self.fallback: Solution | None = None
        self.bound: Key = (0,)
        self.history: list[tuple[float, int]] = []  # the moment and the score of each improvement
        self.front: list[Ints] = []  # a Pareto set, for `mixed_model`
        self.warnings: list[str] = []  # shared with the stages
        self.listeners: list[Callable[[], object]] = []  # called after each change to the best balance or the bound
        self._is_closed = False
        self._stages: list[Search] = []
        self._conditional_halts: list[tuple[Ints, Callable[[], bool]]] = []
        self._lock = threading.RLock()
        self.raise_bound(*(bound or self.kind.first_bound()))

    @property
    def seconds_left(self) -> float:
        """The time until the deadline, or 0 after it."""
        return max(0.0, self.deadline - time.monotonic())

    @property
    def slowdown(self) -> int:
        """The factor by which to lengthen short waits and turns. It is 1 unless kernels run as plain Python."""
        return plain_python.slowdown()

    @property
    def is_running(self) -> bool:
        """Whether there is still reason and time to search."""
        return not self.halt[0] and self.seconds_left > 0

    @property
    def cutoff(self) -> int:
        """The score to beat: only a lower one is of interest."""
        return self.best.key[0] if self.best else self.worst_score + 1

    @property
    def is_optimal(self) -> bool:
        """Whether the bound proves that the best balance has the lowest score."""
        return self.best is not None and meets(self.problem, self.best.key, self.bound)

    @property
    def is_infeasible(self) -> bool:
        """Whether the bound proves that there is no balance."""
        return self.bound[0] > self.worst_score

    def snapshot(self) -> SearchSnapshot:
        """Return a consistent view of the search, which other threads may be changing."""
        with self._lock:
            return SearchSnapshot(self.best, self.bound, list(self.history), self.front)

    def offer(self, station: Ints, option: Ints | None = None, schedule: Schedule | None = None) -> bool:
        """Keep a balance if it is the best so far, and return whether it is.

        The balance is trusted to be feasible, unless this problem is too fine. It was then found in rounded numbers,
        and may break a cap by a hair.
        """
        if self.problem.is_too_fine and not self.problem.fits(station, option, schedule):
            return False
        return self._keep_if_better(self.kind.evaluate(station.copy(), option, schedule))

    def offer_solution(self, solution: Solution) -> bool:
        """Offer a balance that was scored for another problem on the same line, and return whether it was kept."""
        return self.offer(solution.station, solution.option, solution.schedule)

    def fall_back_on(self, station: Ints) -> None:
        """Keep a balance that the method must not build on, to be reported if the method finds none as good."""
        solution = self.kind.evaluate(station.copy())
        if self.fallback is None or solution.key < self.fallback.key:
            self.fallback = solution

    def raise_bound(self, *bound: int) -> None:
        """Record a proof that no balance has a key below `bound`."""
        with self._lock:
            if bound > self.bound and not self._is_closed:
                self.bound = bound
                self._react_to_change()

    def prove_infeasible(self) -> None:
        """Record a proof that there is no balance at all."""
        self.raise_bound(*self.kind.infeasible_bound())

    def warn(self, warning: str) -> None:
        """Add a warning for the caller, unless it has been given already."""
        if warning not in self.warnings:
            self.warnings.append(warning)

    def end(self) -> None:
        """Halt this search and all its stages."""
        self.is_ended = True
        self.halt[0] = 1
        for cell, _ in self._conditional_halts:
            cell[0] = 1
        for stage in tuple(self._stages):
            stage.end()

    def end_at_first_balance(self) -> None:
        """Make the search end at the next change that finds it with a balance, however poor."""

        def end_if_solved() -> None:
            if self.best:
                self.end()

        self.listeners.append(end_if_solved)

    @contextmanager
    def halt_when(self, is_pointless: Callable[[], bool]) -> Iterator[Ints]:
        """Give a halt cell for one kernel call. It is set with the search's own, or once the call is pointless."""
        cell = _new_halt_cell()
        # The list is replaced and never changed in place, since `end` reads it without the lock.
        with self._lock:
            self._conditional_halts = [*self._conditional_halts, (cell, is_pointless)]
            if self.halt[0] or is_pointless():
                cell[0] = 1
        try:
            yield cell
        finally:
            with self._lock:
                self._conditional_halts = [entry for entry in self._conditional_halts if entry[0] is not cell]

    @contextmanager
    def stage(self, problem: Problem, seconds: float, relay: bool = False) -> Iterator["Search"]:
        """Give a search of `problem` that ends after the seconds, with the block, or when this search is ended.

        With `relay`, each of its balances is offered to this search too.
        """
        deadline = min(self.deadline, time.monotonic() + seconds)
        known_bound = self.bound if problem is self.problem else None
        stage = Search(problem, deadline, self.threads, self.seed, known_bound)
        stage.warnings = self.warnings
        stage.final_halt = self.final_halt
        if relay:
            stage.listeners.append(partial(self._take_best_of, stage))
        self._stages.append(stage)
        if self.is_ended:
            stage.end()
        try:
            with stage.timed():
                yield stage
        finally:
            self._stages.remove(stage)
            stage._close()

    @contextmanager
    def delegate(self, problem: Problem, seconds: float) -> Iterator["Search"]:
        """Give a relayed stage that starts from this search's best balance, and whose bounds hold here too."""
        with self.stage(problem, seconds, relay=True) as stage:
            stage.listeners.append(lambda: self.raise_bound(*stage.bound))
            self.raise_bound(*stage.bound)
            if self.best:
                stage.offer_solution(self.best)
            yield stage

    def timed(self) -> AbstractContextManager[None]:
        """Return a context within which the search is ended at its deadline."""
        return alarm(self.deadline, self.end)

    def in_threads(self, work: Callable[[int], None], count: int | None = None) -> None:
        """Call `work(thread number)` on each thread, and wait. A failure in one halts the rest and is raised here.

        A thread that works on after the search has halted is left behind.
        """
        numbers = range(count or self.threads)
        threads = [watchdog.WatchedThread(partial(work, number), on_failure=self.end) for number in numbers]
        watchdog.wait_for(threads, lambda: not self.is_running, _GRACE_SECONDS)

    def _take_best_of(self, stage: "Search") -> None:
        """Offer a stage's best balance here. It is scored anew unless the two searches have the same problem."""
        best = stage.best
        if best is None:
            return
        if stage.problem is self.problem:
            self._keep_if_better(best)
        else:
            self.offer_solution(best)

    def _keep_if_better(self, solution: Solution) -> bool:
        """Make a scored balance the best one, unless the search is over or has one as good. Tell if it was kept."""
        with self._lock:
            if self._is_closed or (self.best and solution.key >= self.best.key):
                return False
            if solution.key[0] < self.cutoff:  # the history leaves out a balance that only wins a tie-break
                self.history.append((time.monotonic(), solution.key[0]))
            self.best = solution
            self._react_to_change()
        return True

    def _react_to_change(self) -> None:
        """Check the bound against the best balance, halt whatever has become pointless, and tell the listeners."""
        if self.best and self.best.key < self.bound:
            raise AssertionError(f"the bound {self.bound[:3]} lies above a known balance's {self.best.key[:3]}")
        if self.is_optimal or self.is_infeasible:
            self.halt[0] = 1  # the stages go on, since they may still improve a tie-break or explain the proof
        for cell, is_pointless in self._conditional_halts:
            if self.halt[0] or is_pointless():
                cell[0] = 1
        for listener in self.listeners:
            listener()

    def _close(self) -> None:
        """Take no more balances or bounds, so that a thread which was left behind cannot change what is read next."""
        with self._lock:
            self._is_closed = True
        self.end()


def _new_halt_cell() -> Ints:
    return np.zeros(1, dtype=np.int64)
