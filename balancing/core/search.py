"""What the threads of a search share: the best balance, the bound, the clock and the order to halt."""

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

_GRACE_SECONDS = 0.15


class Standing(NamedTuple):
    """A search at one moment."""

    best: Solution | None
    bound: Key
    history: list[tuple[float, int]]
    front: list[Ints]


class Search:
    """A method offers balances and raises the bound. The search halts at a proof, at the deadline or on request."""

    def __init__(self, problem: Problem, deadline: float, threads: int, seed: int, bound: Key | None = None) -> None:
        self.problem = problem
        self.kind = kind_of(problem)
        self.worst_score = self.kind.worst_score()
        self.deadline = deadline
        self.threads = threads
        self.seed = seed
        self.halt = np.zeros(1, dtype=np.int64)  # kernels poll this cell
        # The passes for a first balance outlast `halt`, and poll this cell instead. It is shared with the stages.
        self.final_halt = np.zeros(1, dtype=np.int64)
        self.is_ended = False
        self._is_closed = False
        self.best: Solution | None = None
        self.fallback: Solution | None = None
        self.bound: Key = (0,)
        self.history: list[tuple[float, int]] = []
        self.front: list[Ints] = []  # a Pareto set, for `mixed_model`
        self.warnings: list[str] = []  # shared with its stages
        self.listeners: list[Callable[[], object]] = []  # called on every change
        self._stages: list[Search] = []
        self._halt_cells: list[tuple[Ints, Callable[[], bool]]] = []
        self._lock = threading.RLock()
        self.raise_bound(*bound or self.kind.first_bound())

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    @property
    def slowdown(self) -> int:
        """The factor by which to lengthen short waits and turns. It is 1 unless kernels run as plain Python."""
        return plain_python.slowdown()

    @property
    def is_running(self) -> bool:
        return not self.halt[0] and self.seconds_left > 0

    @property
    def cutoff(self) -> int:
        """Only a score below this is of interest."""
        return self.best.key[0] if self.best else self.worst_score + 1

    @property
    def is_optimal(self) -> bool:
        return self.best is not None and meets(self.problem, self.best.key, self.bound)

    @property
    def is_infeasible(self) -> bool:
        return self.bound[0] > self.worst_score

    def standing(self) -> Standing:
        with self._lock:
            return Standing(self.best, self.bound, list(self.history), self.front)

    def offer(self, station: Ints, option: Ints | None = None, schedule: Schedule | None = None) -> bool:
        """Keep a feasible balance if it is the best so far. One that was found on a grid may not be feasible."""
        if self.problem.is_too_fine and not self.problem.fits(station, option, schedule):
            return False
        return self._keep(self.kind.evaluate(station.copy(), option, schedule))

    def offer_solution(self, solution: Solution) -> bool:
        """One that was found for another problem."""
        return self.offer(solution.station, solution.option, solution.schedule)

    def _take_over(self, solution: Solution, problem: Problem) -> bool:
        return self._keep(solution) if problem is self.problem else self.offer_solution(solution)

    def _keep(self, solution: Solution) -> bool:
        with self._lock:
            if self._is_closed or (self.best and solution.key >= self.best.key):
                return False
            if solution.key[0] < self.cutoff:
                self.history.append((time.monotonic(), solution.key[0]))
            self.best = solution
            self._changed()
        return True

    def fall_back_on(self, station: Ints) -> None:
        """Keep a balance that the method must not build on, to report if it finds none as good."""
        solution = self.kind.evaluate(station.copy())
        if self.fallback is None or solution.key < self.fallback.key:
            self.fallback = solution

    def raise_bound(self, *bound: int) -> None:
        """Record a proof that no balance has a key below `bound`."""
        with self._lock:
            if bound > self.bound and not self._is_closed:
                self.bound = bound
                self._changed()

    def prove_infeasible(self) -> None:
        self.raise_bound(*self.kind.infeasible_bound())

    def _changed(self) -> None:
        if self.best and self.best.key < self.bound:
            raise AssertionError(f"the bound {self.bound[:3]} lies above a known balance's {self.best.key[:3]}")
        if self.is_optimal or self.is_infeasible:
            self.halt[0] = 1  # stages go on: they may still better a tie-break, or explain the proof
        for cell, is_settled in self._halt_cells:
            if self.halt[0] or is_settled():
                cell[0] = 1
        for listener in self.listeners:
            listener()

    def end(self) -> None:
        """Halt this search and all its stages."""
        self.is_ended = True
        self.halt[0] = 1
        for cell, _ in self._halt_cells:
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
    def halt_when(self, is_settled: Callable[[], bool]) -> Iterator[Ints]:
        """A halt cell for one kernel call. It is also set once another thread's progress makes the call moot."""
        cell = np.zeros(1, dtype=np.int64)
        with self._lock:
            self._halt_cells = [*self._halt_cells, (cell, is_settled)]
            if self.halt[0] or is_settled():
                cell[0] = 1
        try:
            yield cell
        finally:
            with self._lock:
                self._halt_cells = [entry for entry in self._halt_cells if entry[0] is not cell]

    @contextmanager
    def stage(self, problem: Problem, seconds: float, relay: bool = False) -> Iterator["Search"]:
        """A search of another problem that halts with this one. With `relay`, its balances count here too."""
        deadline = min(self.deadline, time.monotonic() + seconds)
        stage = Search(problem, deadline, self.threads, self.seed, self.bound if problem is self.problem else None)
        stage.warnings = self.warnings
        stage.final_halt = self.final_halt
        if relay:
            stage.listeners.append(lambda: stage.best and self._take_over(stage.best, problem))
        self._stages.append(stage)
        if self.is_ended:
            stage.end()
        try:
            with stage.timed():
                yield stage
        finally:
            self._stages.remove(stage)
            stage._close()

    def _close(self) -> None:
        """Take no more balances or bounds, so that a thread which was left behind cannot change what is read next."""
        with self._lock:
            self._is_closed = True
        self.end()

    @contextmanager
    def delegate(self, problem: Problem, seconds: float) -> Iterator["Search"]:
        """A relayed stage that starts from the best balance here, and whose bounds hold here too."""
        with self.stage(problem, seconds, relay=True) as stage:
            stage.listeners.append(lambda: self.raise_bound(*stage.bound))
            self.raise_bound(*stage.bound)
            if self.best:
                stage.offer_solution(self.best)
            yield stage

    def timed(self) -> AbstractContextManager[None]:
        return alarm(self.deadline, self.end)

    def in_threads(self, work: Callable[[int], None], count: int | None = None) -> None:
        """Call `work(thread number)` on each thread. A failure in one halts the rest and is raised here.

        A thread that works on once the search has halted is left behind.
        """
        numbers = range(count or self.threads)
        threads = [watchdog.WatchedThread(partial(work, number), on_failure=self.end) for number in numbers]
        watchdog.wait_for(threads, lambda: not self.is_running, _GRACE_SECONDS)

    def warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)
