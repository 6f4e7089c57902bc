"""The strategy that bounds the moves on a running line, by CP-SAT's core-guided search.

A *move* is a task that leaves its current station. A *core* is a set of tasks that cannot all stay, so each core that
CP-SAT finds raises the bound by one move. A target *score* is a value of the objective, and sets the caps that a
balance must keep within. The search's *cutoff* is the score of the best balance so far.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from balancing.core.problem import NO_LIMIT, Problem
from balancing.engine.prepared import FeasibilityQuery
from balancing.engine.strategies.cp_sat import is_too_large, loading_cp_sat
from balancing.engine.strategies.targets import StationTargets
from balancing.formulations.cumulative import CumulativeModel
from balancing.formulations.integer_model import OutOfTime
from balancing.formulations.verdicts import offer_callback

_FIRST_SECONDS = 4.0
_SECONDS_GROWTH = 4  # it is steep, because CP-SAT starts afresh each time
# A turn keeps its thread from the strategies that find balances, so it gets only a share of all the threads' time.
_MAX_SHARE_OF_TIME_LEFT = 0.5


def bound_moves(targets: StationTargets) -> Iterator[bool]:
    """Bound the moves that a better balance than the best would need. Yield after each turn whether it made progress.

    Where moves are the objective, that bound is the search's own. Where they are only capped, a bound above the cap
    proves that there is no better balance. The strategy ends at once if they are neither.
    """
    search = targets.search
    problem = targets.problem
    is_rebalancing = problem.objective == "rebalance"
    are_moves_capped = problem.move_limit < len(problem.network.current_station)
    if not (are_moves_capped or is_rebalancing):
        return
    yield from loading_cp_sat()
    seconds = _FIRST_SECONDS
    while True:
        score = search.cutoff - 1
        query = targets.make_query(score)
        if query is None:  # arithmetic alone has refuted the score
            yield True
            continue
        if is_too_large(search, query):
            return
        max_seconds = _MAX_SHARE_OF_TIME_LEFT * search.threads * search.seconds_left
        try:
            has_finished = _minimise_moves(targets, score, query, min(seconds, max_seconds))
        except OutOfTime:
            return
        is_settled = targets.is_settled(score)
        if has_finished and not is_settled:
            return  # the model's optimum is no valid balance, since the model only approximates a cap on overrun risk
        if is_rebalancing or not is_settled:  # the next turn faces much the same model
            seconds *= _SECONDS_GROWTH
        yield search.cutoff <= score


def _minimise_moves(targets: StationTargets, score: int, query: FeasibilityQuery, seconds: float) -> bool:
    """Let CP-SAT seek the fewest moves within this score's other caps, and return whether it finished in time.

    Its balances and bounds are passed to the search as they come. It is halted once the score is settled, unless moves
    are the objective: then a better balance does not make its bound useless.
    """
    from balancing.formulations import cpsat  # slow to import, so it is loaded only on need

    search = targets.search
    is_rebalancing = targets.problem.objective == "rebalance"
    caps = targets.caps(score)
    model = _build_model(targets.problem.capped(caps), query, lambda: search.is_running)

    def record_bound(min_moves: int) -> None:
        if min_moves > caps.move_limit:
            targets.refute(score)
        elif is_rebalancing:
            search.raise_bound(min_moves)

    with search.halt_when(lambda: not is_rebalancing and targets.is_settled(score)) as halt:
        return cpsat.solve_by_cores(model, search, seconds, halt, offer_callback(search, model), record_bound)


def _build_model(problem: Problem, query: FeasibilityQuery, is_wanted: Callable[[], bool]) -> CumulativeModel:
    """Build the model that minimises the moves within the query's windows. It raises OutOfTime unless `is_wanted()`.

    The cap on moves is left out, because as a constraint it keeps the solver from finding small cores. Each of the
    query's bin-packing weightings is added if it needs more stations than the times do.
    """
    capacity = query.caps.capacity
    without_move_limit = replace(problem, move_limit=NO_LIMIT)
    model = CumulativeModel(without_move_limit, query.caps.stations, capacity, query.earliest, query.latest, is_wanted)
    model.minimise_moves()
    for weights, max_weight in zip(query.arrays.packing.T, query.arrays.packing_capacity.tolist(), strict=True):
        if weights.sum() / max_weight > problem.work / capacity:
            model.add_weight_cap(weights.tolist(), max_weight)
    return model
