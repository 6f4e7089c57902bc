"""What the annealing strategies share: how long each run is, and when a series of runs gives up."""

from collections.abc import Callable, Iterator

from balancing.core.problem import Problem
from balancing.core.search import Search
from balancing.engine.strategies.time_sharing import Strategy, run_strategies

_MIN_STEPS = 1000
_MAX_FRUITLESS_RUNS = 6  # in a row, after which the loads count as even


class RunLength:
    """The steps of an annealer's next run. Short runs take the easy gains, and longer ones the last."""

    def __init__(self, tasks: int, first_per_task: float, max_per_task: float, growth: float) -> None:
        self.steps = first_per_task * tasks
        self._max_steps = max_per_task * tasks
        self._growth = growth

    def lengthen(self) -> None:
        """Make the next run longer, up to the limit."""
        self.steps = min(self.steps * self._growth, self._max_steps)


def affordable_steps(wanted: float, steps_per_second: float, seconds: float) -> int:
    """Shorten a run so that it ends within the seconds. A run that the deadline cut off would still be hot."""
    return int(min(wanted, steps_per_second * seconds + _MIN_STEPS))


def typical_task_time(problem: Problem) -> float:
    """Return the mean time of a task, which is the scale of what one step changes. It is at least 1."""
    return max(1.0, problem.work / problem.size)


def anneal_until_fruitless(search: Search, run: Callable[[float], bool], first_steps: float, growth: float) -> None:
    """Call `run(steps)` on every thread, with ever more steps, until several runs in a row have improved nothing."""

    def runs() -> Iterator[bool]:
        """Make one thread's runs, and yield after each whether it improved the balance."""
        steps = first_steps
        fruitless_runs = 0
        while fruitless_runs < _MAX_FRUITLESS_RUNS:
            has_improved = run(steps)
            fruitless_runs = 0 if has_improved else fruitless_runs + 1
            steps *= growth
            yield has_improved

    run_strategies(search, [Strategy(runs()) for _ in range(search.threads)])
