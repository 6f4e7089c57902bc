"""Rebalancing where new stations may go anywhere. Each choice of places is an ordinary problem, on a renumbered line.

Nothing is proved of the whole until it is proved of every choice.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from balancing.core.objectives import Solution
from balancing.core.problem import Ints, Problem
from balancing.core.search import Search
from balancing.core.translation import make_problem, to_case
from balancing.engine.strategies.move_annealing import slide_new_stations
from balancing.methods import auto
from balancing.model.insertion import Insertion
from balancing.model.line import Workplace
from balancing.planning.options import AutoOptions
from balancing.planning.plan import Plan
from balancing.planning.resolution import arithmetic_faults
from balancing.solving import insertion_places
from balancing.solving.reporting import Reporter
from balancing.solving.rounding import find_any, lower, run_exactly
from balancing.solving.starts import offer_starts
from balancing.solving.station_count import counting

_MOST_CHOICES_TO_PROVE = 400
_MOST_STATIONS_FOR_ALL_PLACES = 2000
_SHARE_FOR_STATION_COUNT, _SHARE_FOR_A_DOUBTFUL_COUNT = 0.3, 0.2
_SHARE_FOR_SLIDING, _SHARE_FOR_SLIDING_AMONG_FEW = 0.9, 0.2
_SHARE_FOR_THE_CHOSEN = 0.1  # for the best places alone, and for levelling there
_FIRST_SECONDS, _SECONDS_A_TASK, _LONGER = 0.01, 2e-4, 3  # short trials rule out most places cheaply
_NEIGHBOURS_A_ROUND = 8


@dataclass(frozen=True)
class _Choice:
    insertion: Insertion
    plan: Plan
    problem: Problem


def insert_and_solve(reporter: Reporter, starts: list[Mapping[str, int]]) -> None:
    """On the fewest stations that any choice of places allows, unless the count is given."""
    plan, whole = reporter.plan, reporter.search
    today = _stations_today(plan)
    counts, reporter.is_count_proved, found = _counts(plan, whole, today)
    for count in counts:
        seeking = _Seeking(reporter, plan, whole, today, count)
        seeking.begin([*starts, *found], 1 if len(counts) == 1 else _SHARE_FOR_A_DOUBTFUL_COUNT)
        if seeking.shown:
            seeking.finish()
            return
        reporter.is_count_proved &= seeking.is_settled
        if whole.is_ended or not whole.seconds_left:
            return
    if reporter.is_count_proved:
        whole.prove_infeasible()


def _stations_today(plan: Plan) -> int:
    """Up to the last that holds a task, or that the line describes and cannot do without."""
    needed = max(min(zone or [0]) for zone in plan.groups.allowed)
    return max(*plan.terms.current_stations.values(), min(needed, len(plan.line.stations)))


def _counts(plan: Plan, whole: Search, today: int) -> tuple[range, bool, list[Mapping[str, int]]]:
    """The counts to try, whether no lower one has a balance, and a balance that was found on the way."""
    if plan.terms.stations:
        return range(plan.terms.stations, plan.terms.stations + 1), True, []
    is_anchored = plan.terms.max_moves is not None or any(plan.groups.allowed)
    free = _unanchored(plan) if is_anchored else plan
    problem = counting(free, make_problem(free))
    with whole.stage(problem, whole.seconds_left * _SHARE_FOR_STATION_COUNT) as stage:
        stage.listeners.append(lambda: stage.end() if stage.best and stage.best.stations <= today else None)
        if not stage.is_infeasible:
            lower(stage)
    if stage.is_infeasible or (is_anchored and _has_no_balance_anywhere(plan, whole, today)):
        return range(0), True, []
    found = [to_case(free, problem, stage.best).assignment] if stage.best else []
    least = max(today, stage.bound[0])
    if stage.best and not is_anchored:
        count = max(today, stage.best.stations)
        return range(count, count + 1), count == least, found
    return range(least, min(plan.most_stations, _last_named(plan, today) + problem.size) + 1), True, found


def _last_named(plan: Plan, today: int) -> int:
    return max(today, *(max(zone or [0]) for zone in plan.groups.allowed))


def _unanchored(plan: Plan) -> Plan:
    """Without all that depends on the stations' numbers."""
    tasks = [task.model_copy(update={"allowed_stations": None}) for task in plan.line.tasks]
    line = plan.line.model_copy(update={"tasks": tasks, "stations": list[Workplace]()})
    return plan.with_terms(max_moves=None).with_line(line)


def _renumbered(plan: Plan, insertion: Insertion, count: int) -> Plan:
    current_stations = insertion.moved(plan.terms.current_stations)
    return plan.with_terms(current_stations=current_stations, stations=count).with_line(insertion.renumbered(plan.line))


def _has_no_balance_anywhere(plan: Plan, whole: Search, today: int) -> bool:
    """With a new station for every task in every gap, any balance of any choice has its like."""
    size = len(plan.groups.members)
    named_beyond = _last_named(plan, today) - today  # these are new too, and so open to the zones around them
    if (count := today + named_beyond + size * (today + 1)) > _MOST_STATIONS_FOR_ALL_PLACES:
        return False
    after = (*(gap for gap in range(today + 1) for _ in range(size)), *[today] * named_beyond)
    roomy = _renumbered(plan.with_terms(operators=None), Insertion(today, after), count)
    with whole.stage(
        counting(roomy, make_problem(roomy)), whole.seconds_left * _SHARE_FOR_A_DOUBTFUL_COUNT / 2
    ) as stage:
        if not stage.is_infeasible:
            find_any(stage)
    return stage.is_infeasible


class _Seeking:
    """The best places on one number of stations."""

    def __init__(self, reporter: Reporter, plan: Plan, whole: Search, today: int, count: int) -> None:
        self._reporter, self._plan, self._whole, self._today, self._count = reporter, plan, whole, today, count
        self._new, self._random = max(0, count - today), np.random.default_rng(whole.seed)
        self._first = insertion_places.by_surplus(plan, today, self._new)
        self._is_listed = insertion_places.count_of(today, self._new) <= _MOST_CHOICES_TO_PROVE
        self._floor = insertion_places.fewest_moves_anywhere(plan)
        # Each choice that may yet do better, with its bound. Where there are too many, none is listed.
        self._open = dict.fromkeys(insertion_places.all_of(today, self._new) if self._is_listed else (), self._floor)
        self._seconds = (_FIRST_SECONDS + _SECONDS_A_TASK * len(plan.line.tasks)) * whole.slowdown
        self._choice = lru_cache(64)(self._choose)
        self._best: _Choice | None = None
        self.shown: Search | None = None  # the best choice's balance, under the bound of them all

    @property
    def is_settled(self) -> bool:
        return bool(self.shown and self.shown.is_optimal) or (self._is_listed and not self._open)

    def begin(self, starts: list[Mapping[str, int]], share: float) -> None:
        """Look for any balance, for so much of the time."""
        until = self._whole.seconds_left * (1 - share)
        for start in starts:
            self._offer(start)
        while not self.shown and self._goes_on(until):
            self._round(until, stops_at_first=True)

    def finish(self) -> None:
        whole, until = self._whole, self._whole.seconds_left * _SHARE_FOR_THE_CHOSEN
        if self._new and not self.is_settled:
            self._slide()
        while self._new and self._goes_on(until):
            self._round(until)
        assert self._best and self.shown and self.shown.best
        choice, shown = self._best, self.shown
        with whole.stage(choice.problem, whole.seconds_left) as stage:
            stage.offer_solution(self.shown.best)
            stage.raise_bound(*shown.bound)
            stage.listeners.append(lambda: stage.best and shown.offer_solution(stage.best))
            stage.listeners.append(lambda: self._note(choice.insertion, stage.bound[0]))
            run_exactly(stage, lambda inner: auto.run(inner, AutoOptions()))

    def _goes_on(self, until: float) -> bool:
        return not (self.is_settled or self._whole.is_ended) and self._whole.seconds_left > until

    def _choose(self, insertion: Insertion) -> _Choice | None:
        plan = _renumbered(self._plan, insertion, self._count)
        return None if any(arithmetic_faults(plan)) else _Choice(insertion, plan, make_problem(plan))

    def _round(self, until: float, stops_at_first: bool = False) -> None:
        """The likeliest places first. Each round gives them longer."""
        centre = self._best.insertion if self._best else self._first
        if self._is_listed:
            tried = sorted(self._open, key=lambda one: np.abs(np.subtract(one.after, centre.after)).sum())
        else:
            tried = [centre, *(insertion_places.near(centre, self._random) for _ in range(_NEIGHBOURS_A_ROUND))]
        for insertion in tried:
            if (insertion in self._open or not self._is_listed) and self._goes_on(until):
                seconds = self._seconds * (_LONGER if insertion == centre else 1)
                self._try(insertion, min(seconds, self._whole.seconds_left - until))
            if stops_at_first and self.shown:
                return
        self._seconds *= _LONGER if self._is_listed or not self._best or centre == self._best.insertion else 1

    def _try(self, insertion: Insertion, seconds: float) -> None:
        if (choice := self._choice(insertion)) is None:
            self._rule_out(insertion)
            return
        most = min(choice.problem.move_limit, self.shown.cutoff - 1) if self.shown else choice.problem.move_limit
        with self._whole.stage(replace(choice.problem, move_limit=most), seconds) as stage:
            stage.raise_bound(self._open.get(insertion, self._floor))
            if not stage.is_infeasible:
                lower(stage)
        if stage.best:
            self._keep(choice, stage.best)
        self._rule_out(insertion) if stage.is_infeasible else self._note(insertion, stage.bound[0])

    def _rule_out(self, insertion: Insertion) -> None:
        self._open.pop(insertion, None)
        self._note(insertion, 0)

    def _note(self, insertion: Insertion, bound: int) -> None:
        if insertion in self._open:
            self._open[insertion] = max(bound, self._open[insertion])
        if shown := self.shown:
            self._open = {one: least for one, least in self._open.items() if least < shown.cutoff}
            shown.raise_bound(min(self._open.values(), default=shown.cutoff) if self._is_listed else self._floor)

    def _keep(self, choice: _Choice, solution: Solution) -> None:
        if self.shown and solution.key[0] >= self.shown.cutoff:
            return
        shown = Search(choice.problem, self._whole.deadline, self._whole.threads, self._whole.seed, bound=(0,))
        shown.warnings, shown.history = self._whole.warnings, list(self.shown.history) if self.shown else []
        shown.offer_solution(solution)
        self._best, self.shown = choice, shown
        self._note(choice.insertion, self._floor)
        self._reporter.switch_to(choice.plan, shown, choice.insertion)

    def _offer(self, assignment: Mapping[str, int]) -> None:
        if choice := self._choice(insertion_places.suiting(self._plan, self._today, self._new, assignment)):
            checked = Search(choice.problem, self._whole.deadline, 1, 0, bound=(0,))
            offer_starts(choice.plan, checked, [assignment])
            if checked.best:
                self._keep(choice, checked.best)

    def _slide(self) -> None:
        """Where it can, annealing moves the new stations along with the tasks."""
        if (choice := self._choice(self._first)) is None:
            return
        ids, groups = [task.id for task in self._plan.line.tasks], self._plan.groups.group_of

        def offer(station: Ints) -> None:
            self._offer(dict(zip(ids, (station[groups] + 1).tolist(), strict=True)))
            if self.is_settled:
                stage.end()

        share = _SHARE_FOR_SLIDING_AMONG_FEW if self._is_listed else _SHARE_FOR_SLIDING
        with self._whole.stage(choice.problem, self._whole.seconds_left * share) as stage:
            slide_new_stations(stage, np.array(choice.insertion.new_numbers) - 1, offer)
