"""Choosing each pass's preferences on a line with teams. Lines differ in what suits them, so they vary."""

import numpy as np

from balancing.core.multi_manning import NO_AREA
from balancing.core.problem import BACKWARD, FORWARD, Ints
from balancing.engine.beam.arrays import BOTH_ENDS
from balancing.engine.multi_manned.arrays import PassSettings, QueryArrays, bytes_per_width
from balancing.engine.multi_manned.prepared import PreparedMultiManned
from balancing.engine.strategies.pass_settings import ENDLESS_PATIENCE
from balancing.engine.strategies.random_draws import one_of

_MEMORY_PER_PASS = 192 * 2**20

# Each pass draws one of each. A task's worth decides what starts next, against the idle time that it causes.
_WORTH_IN_IDLE_TIME = (0.02, 0.05, 0.15)  # in typical tasks: more lets an operator wait for a better task
_WORTH_OF_LENGTH = (0.3, 1.0)
_WORTH_OF_URGENCY = (0.3, 1.0, 3.0)  # for each cycle time that must follow it
_WORTH_OF_AWKWARDNESS = (0.0, 0.3, 1.0)
_NOISE = (0.3, 1.0)
# A bonus decides which states are kept. It is a share of the task's work.
_BONUS_FOR_LENGTH = (0.01, 0.03, 0.1, 0.3)
_BONUS_FOR_URGENCY = (0.003, 0.01, 0.03, 0.1)
_BONUS_FOR_AWKWARDNESS = (0.0, 0.01, 0.03)
_BONUS_FOR_WORK = (0.0, 0.01, 0.05, 0.2)  # a lone operator is easily kept busy, but uses up a station
_AWKWARDNESS = (1.0, 0.5, 3.0)  # of a side, an area and a crew: such tasks are best not left to the end
_DIVES, _STEPS_BACK = (4, 8, 16), (30, 100, 300)
_PATIENCE = (0.0, 0.01, 0.03)  # in cycle times
_MOVE_PRICES = (0.1, 0.3, 1.0, 3.0)  # in cycle times
_LEAST_CANDIDATES = 40
_THOROUGH_STEPS, _THOROUGH_STEPS_A_WIDTH = 300, 20


def choose_settings(
    prepared: PreparedMultiManned,
    query: QueryArrays,
    side: int,
    width: int,
    random: np.random.Generator,
    is_thorough: bool,
) -> PassSettings:
    network, multi_manning, capacity = prepared.network, prepared.multi_manning, max(1, query.capacity)
    work = network.time * multi_manning.crew
    share, urgency = work / capacity, (query.stations * capacity - query.latest) / capacity
    typical = max(1e-9, float(share.mean()))
    awkwardness = np.dot(
        _AWKWARDNESS,
        [
            multi_manning.able != 2**multi_manning.operator_slots - 1,
            multi_manning.area != NO_AREA,
            multi_manning.crew > 1,
        ],
    )
    worth = one_of(random, *_WORTH_OF_LENGTH) * np.sqrt(share / typical) + one_of(random, *_WORTH_OF_URGENCY) * urgency
    worth += one_of(random, *_WORTH_OF_AWKWARDNESS) * awkwardness
    scale = one_of(random, *_WORTH_IN_IDLE_TIME) * typical * capacity
    bonus = one_of(random, *_BONUS_FOR_LENGTH) * share + one_of(random, *_BONUS_FOR_URGENCY) * urgency
    bonus += one_of(random, *_BONUS_FOR_AWKWARDNESS) * awkwardness + one_of(random, *_BONUS_FOR_WORK)
    dives, effort = int(one_of(random, *_DIVES)), int(one_of(random, *_STEPS_BACK[:width]))
    counts_moves = len(network.current_station) > 0
    per_station = len(work) * multi_manning.most * capacity // max(1, int(work.sum()))
    width = max(1, min(width, _MEMORY_PER_PASS // bytes_per_width(query)))
    return PassSettings(
        sides=_sides(side, query.stations, random),
        width=width,
        is_thorough=is_thorough,
        dives=1 if is_thorough else min(dives, 2 * width),
        effort=_THOROUGH_STEPS + _THOROUGH_STEPS_A_WIDTH * width if is_thorough else effort,
        most_candidates=len(work) if is_thorough else _LEAST_CANDIDATES + 2 * min(len(work), per_station),
        order=np.argsort(-worth, axis=1),
        worth=worth * scale,
        noise=one_of(random, *_NOISE) * scale,
        bonus=bonus * work,
        move_price=one_of(random, *_MOVE_PRICES) * capacity * counts_moves,
        patience=ENDLESS_PATIENCE if counts_moves else one_of(random, *_PATIENCE) * capacity,
        seed=int(random.integers(2**40)),
    )


def _sides(side: int, stations: int, random: np.random.Generator) -> Ints:
    """From both ends: a few stations at one, where precedence often leaves little choice, and then from the other."""
    if side != BOTH_ENDS:
        return np.full(stations, side)
    first, other = random.permutation([FORWARD, BACKWARD])
    sides: Ints = np.where(np.arange(stations) <= random.integers(min(4, stations)), first, other)
    return sides
