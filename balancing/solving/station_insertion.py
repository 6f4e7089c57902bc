"""This module rebalances a running line on which new stations may be inserted anywhere.

It settles how many stations the line gets, and leaves their places to `InsertionSearch`. Each choice of places is an
ordinary problem on a renumbered line. Nothing is proved of the request until it is proved of every choice.

A plan is *anchored* if its rules depend on station numbers, through zones or a cap on moves. Only then can the places
of the new stations decide whether a balance exists. Stations count from 1 here.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

from collections.abc import Mapping
from typing import NamedTuple

from balancing.core.search import Search
from balancing.core.translation import make_problem, to_case
from balancing.model.insertion import Insertion
from balancing.planning.plan import Plan
from balancing.solving.insertion_search import InsertionSearch, renumbered_plan
from balancing.solving.reporting import Reporter
from balancing.solving.rounding import find_any_balance, run_descent
from balancing.solving.station_count import station_count_problem

_SHARE_FOR_STATION_COUNT = 0.3
_SHARE_FOR_A_DOUBTFUL_COUNT = 0.2  # Where there are several counts to try, each gets this share to show a balance.
_SHARE_FOR_THE_RELAXATION = 0.1
_MAX_STATIONS_IN_THE_RELAXATION = 2000


class _StationCounts(NamedTuple):
    """The numbers of stations that are worth trying, lowest first."""

    counts: range
    is_proved: bool  # It says whether every lower count is proved to have no balance.
    starts: list[Mapping[str, int]]  # It holds the assignment that was found on the way, if any.


def insert_and_solve(reporter: Reporter, starts: list[Mapping[str, int]]) -> None:
    """Find the fewest moves on the requested number of stations, or else on the fewest that any places allow."""
    plan = reporter.plan
    search = reporter.search
    existing = _count_existing_stations(plan)
    candidates = _find_station_counts(plan, search, existing)
    reporter.is_count_proved = candidates.is_proved
    time_share = 1 if len(candidates.counts) == 1 else _SHARE_FOR_A_DOUBTFUL_COUNT
    for count in candidates.counts:
        insertion_search = InsertionSearch(reporter, plan, search, existing, count)
        if insertion_search.find_first_balance([*starts, *candidates.starts], time_share):
            insertion_search.minimise_moves()
            return
        if not insertion_search.is_settled:
            reporter.is_count_proved = False
        if search.is_ended or not search.seconds_left:
            return
    if reporter.is_count_proved:
        search.prove_infeasible()


def _count_existing_stations(plan: Plan) -> int:
    """Count the stations up to the last that holds a task, or that the line describes and a zone cannot do without."""
    last_needed = max((min(zone) for zone in plan.groups.allowed if zone), default=0)
    last_described_and_needed = min(last_needed, len(plan.line.stations))
    return max(*plan.terms.current_stations.values(), last_described_and_needed)


def _find_station_counts(plan: Plan, search: Search, existing: int) -> _StationCounts:
    """Return the numbers of stations to try. There are none if the plan is proved to have no balance on any.

    The fewest stations of the plan without its anchors is a lower bound, and is the answer if it has no anchors.
    """
    if plan.terms.stations:
        return _StationCounts(range(plan.terms.stations, plan.terms.stations + 1), is_proved=True, starts=[])
    is_anchored = plan.terms.max_moves is not None or any(plan.groups.allowed)
    unanchored = _without_anchors(plan) if is_anchored else plan
    stage = _minimise_stations(unanchored, search, enough=existing)
    if stage.is_infeasible or (is_anchored and _is_infeasible_for_all_places(plan, search, existing)):
        return _StationCounts(range(0), is_proved=True, starts=[])

    starts = [to_case(unanchored, stage.problem, stage.best).assignment] if stage.best else []
    min_count = max(existing, stage.bound[0])
    if stage.best and not is_anchored:
        count = max(existing, stage.best.stations)
        return _StationCounts(range(count, count + 1), is_proved=count == min_count, starts=starts)
    # No balance needs more than one further station for each task.
    max_count = min(plan.max_stations, _last_named_station(plan, existing) + stage.problem.size)
    return _StationCounts(range(min_count, max_count + 1), is_proved=True, starts=starts)


def _minimise_stations(plan: Plan, search: Search, enough: int) -> Search:
    """Spend a share of the time on the fewest stations, and stop early at `enough`. Return the finished stage."""
    problem = station_count_problem(plan, make_problem(plan))
    with search.stage(problem, search.seconds_left * _SHARE_FOR_STATION_COUNT) as stage:

        def end_if_few_enough() -> None:
            if stage.best and stage.best.stations <= enough:
                stage.end()

        stage.listeners.append(end_if_few_enough)
        if not stage.is_infeasible:
            run_descent(stage)
    return stage


def _last_named_station(plan: Plan, existing: int) -> int:
    """Return the highest station number that exists today or that a zone names."""
    last_in_a_zone = max((max(zone) for zone in plan.groups.allowed if zone), default=0)
    return max(existing, last_in_a_zone)


def _without_anchors(plan: Plan) -> Plan:
    """Return the plan without the rules that depend on station numbers: zones, fixed equipment and the cap on moves."""
    tasks = [task.model_copy(update={"allowed_stations": None}) for task in plan.line.tasks]
    line = plan.line.model_copy(update={"tasks": tasks, "stations": []})
    return plan.with_terms(max_moves=None).with_line(line)


def _is_infeasible_for_all_places(plan: Plan, search: Search, existing: int) -> bool:
    """Return whether a short search proves that no choice of places has a balance, however many stations are added.

    It searches a relaxation that has, in every gap of the line, a new station for every task. Any balance under any
    choice of places is also a balance of that line, with some stations left empty.
    """
    task_count = len(plan.groups.members)
    # The stations that zones name beyond the existing ones are new too, and so are open to the zones around them.
    named_beyond = _last_named_station(plan, existing) - existing
    gaps = existing + 1
    stations = existing + named_beyond + task_count * gaps
    if stations > _MAX_STATIONS_IN_THE_RELAXATION:
        return False
    after: list[int] = []
    for gap in range(gaps):
        after += [gap] * task_count
    after += [existing] * named_beyond
    # The cap on operators is lifted, since the empty stations would count against it.
    relaxation = renumbered_plan(plan.with_terms(operators=None), Insertion(existing, tuple(after)), stations)
    problem = station_count_problem(relaxation, make_problem(relaxation))
    with search.stage(problem, search.seconds_left * _SHARE_FOR_THE_RELAXATION) as stage:
        if not stage.is_infeasible:
            find_any_balance(stage)
    return stage.is_infeasible
