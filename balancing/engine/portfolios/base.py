"""The interface through which `auto` searches a line without asking what kind it is.

A *strategy* is one way to search, and a *descent* lowers one cap, such as the number of stations, step by step.
"""

from abc import ABC, abstractmethod
from functools import cached_property

from balancing.core.problem import Problem
from balancing.core.search import Search
from balancing.engine.prepared import PreparedLine
from balancing.engine.strategies.time_sharing import Strategy, run_strategies


class Portfolio(ABC):
    """The search strategies for one line, which every stage of a solve shares."""

    # The least share that tie-breaks get of the time which is left once the objective is settled.
    share_for_tie_breaks = 0.0

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @cached_property
    def prepared(self) -> PreparedLine:
        """The line's precedence closure and other data that no objective or cap changes."""
        return PreparedLine(self._problem)

    @abstractmethod
    def begin_descent(self, search: Search, stops_at_first: bool) -> list[Strategy]:
        """Try for a first balance and a first bound by quick means, and return the strategies that take over."""

    @abstractmethod
    def smooth(self, search: Search) -> None:
        """Even out the loads of the search's best balance, which must exist, within the problem's caps."""

    def descend(self, search: Search, stops_at_first: bool = False) -> None:
        """Lower the objective until it is proved or the time is up. With `stops_at_first`, any balance will do.

        A search without a balance gets the quick means even when no time is left, since they take milliseconds.
        """
        has_answer = search.best is not None or search.is_infeasible
        if search.is_running or not has_answer:
            run_strategies(search, self.begin_descent(search, stops_at_first))

    def find_start(self, search: Search) -> None:  # noqa: B027 (most kinds need nothing here)
        """Offer a first balance by other means, where a descent on the objective is known to be slow to find one."""

    def seconds_to_keep_for_smoothing(self, search: Search, usual_seconds: float) -> float:
        """Return how much of the time limit to hold back for smoothing, in case the objective is not proved."""
        return usual_seconds
