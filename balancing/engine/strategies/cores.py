"""The arm that bounds moves. A core is a set of tasks that cannot all stay at home, so each one found is a move."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from balancing.core.problem import NO_LIMIT, Problem
from balancing.engine.prepared import FeasibilityQuery
from balancing.engine.strategies.cp_sat import is_too_large, loading_cp_sat
from balancing.engine.strategies.targets import StationTargets
from balancing.formulations.cumulative import CumulativeModel
from balancing.formulations.integer_model import OutOfTime
from balancing.formulations.verdicts import offering

_FIRST_SECONDS, _LONGER = 4.0, 4  # it starts afresh each time
_MOST_SHARE = 0.5  # of all the threads' time that is left: a turn keeps its thread from the arms that find balances


def bound_moves(targets: StationTargets) -> Iterator[bool]:
    """The fewest moves within the caps that would beat the best. More than those allow is a proof."""
    search, problem, seconds = targets.search, targets.problem, _FIRST_SECONDS
    is_capped = problem.move_limit < len(problem.network.current_station)
    if not (is_capped or problem.objective == "rebalance"):
        return
    yield from loading_cp_sat()
    while True:
        if (query := targets.make_query(score := search.cutoff - 1)) is None:
            yield True
            continue
        if is_too_large(search, query):
            return
        try:
            has_ended = _solve(targets, score, query, min(seconds, _MOST_SHARE * search.threads * search.seconds_left))
        except OutOfTime:
            return
        if has_ended and not targets.is_settled(score):
            return  # its optimum is no balance: the model states the risk no more than nearly
        seconds *= 1 if targets.is_settled(score) and problem.objective != "rebalance" else _LONGER
        yield search.cutoff <= score


def _solve(targets: StationTargets, score: int, query: FeasibilityQuery, seconds: float) -> bool:
    """Whether it came to an end. Where moves are the score, a better balance does not outdate the question."""
    from balancing.formulations import cpsat

    search, is_rebalancing = targets.search, targets.problem.objective == "rebalance"
    model = _model(targets.problem.capped(caps := targets.caps(score)), query, lambda: search.is_running)

    def note(moves: int) -> None:
        if moves > caps.move_limit:
            targets.refute(score)
        elif is_rebalancing:
            search.raise_bound(moves)

    with search.halt_when(lambda: not is_rebalancing and targets.is_settled(score)) as halt:
        return cpsat.solve_by_cores(model, search, seconds, halt, offering(search, model), note)


def _model(capped: Problem, query: FeasibilityQuery, is_wanted: Callable[[], bool]) -> CumulativeModel:
    """Without the cap on moves: as a row, it keeps the solver from finding small cores."""
    free, capacity = replace(capped, move_limit=NO_LIMIT), query.caps.capacity
    model = CumulativeModel(free, query.caps.stations, capacity, query.earliest, query.latest, is_wanted)
    model.minimise_moves()
    for weights, room in zip(query.arrays.packing.T, query.arrays.packing_capacity.tolist(), strict=True):
        if weights.sum() / room > capped.work / capacity:  # tighter than the times
            model.share_out(weights.tolist(), room)
    return model
