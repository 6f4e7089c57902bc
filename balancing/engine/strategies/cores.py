"""The arm that bounds moves. A core is a set of tasks that cannot all stay at home, so each one found is a move."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from balancing.core.problem import NO_LIMIT, Problem
from balancing.engine.prepared import Framed
from balancing.engine.strategies.cp_sat import is_too_large, loading_cp_sat
from balancing.engine.strategies.targets import Ladder
from balancing.formulations.cumulative import CumulativeModel
from balancing.formulations.integer_model import OutOfTime
from balancing.formulations.verdicts import offering

_FIRST_SECONDS, _LONGER = 4.0, 4  # it starts afresh each time
_MOST_SHARE = 0.5  # of all the threads' time that is left: a turn keeps its thread from the arms that find balances


def bound_moves(ladder: Ladder) -> Iterator[bool]:
    """The fewest moves within the caps that would beat the best. More than those allow is a proof."""
    search, problem, seconds = ladder.search, ladder.problem, _FIRST_SECONDS
    is_capped = problem.move_limit < len(problem.network.home)
    if not (is_capped or problem.objective == "rebalance"):
        return
    yield from loading_cp_sat()
    while True:
        if (framed := ladder.frame(score := search.cutoff - 1)) is None:
            yield True
            continue
        if is_too_large(problem, framed):
            return
        try:
            has_ended = _solve(ladder, score, framed, min(seconds, _MOST_SHARE * search.threads * search.seconds_left))
        except OutOfTime:
            return
        if has_ended and not ladder.is_moot(score):
            return  # its optimum is no balance: the model states the risk no more than nearly
        seconds *= 1 if ladder.is_moot(score) and problem.objective != "rebalance" else _LONGER
        yield search.cutoff <= score


def _solve(ladder: Ladder, score: int, framed: Framed, seconds: float) -> bool:
    """Whether it came to an end. Where moves are the score, a better balance does not outdate the question."""
    from balancing.formulations import cpsat

    search, is_rebalancing = ladder.search, ladder.problem.objective == "rebalance"
    model = _model(ladder.problem.capped(caps := ladder.caps(score)), framed, lambda: search.is_running)

    def note(moves: int) -> None:
        if moves > caps.move_limit:
            ladder.refute(score)
        elif is_rebalancing:
            search.raise_bound(moves)

    with search.halt_when(lambda: not is_rebalancing and ladder.is_moot(score)) as halt:
        return cpsat.solve_by_cores(model, search, seconds, halt, offering(search, model), note)


def _model(capped: Problem, framed: Framed, is_wanted: Callable[[], bool]) -> CumulativeModel:
    """Without the cap on moves: as a row, it keeps the solver from finding small cores."""
    free, capacity = replace(capped, move_limit=NO_LIMIT), framed.caps.capacity
    model = CumulativeModel(free, framed.caps.stations, capacity, framed.earliest, framed.latest, is_wanted)
    model.minimise_moves()
    for weights, room in zip(framed.question.packing.T, framed.question.packing_room.tolist(), strict=True):
        if weights.sum() / room > capped.work / capacity:  # tighter than the times
            model.share_out(weights.tolist(), room)
    return model
