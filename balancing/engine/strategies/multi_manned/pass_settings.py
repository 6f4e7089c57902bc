"""Choosing the preferences of one pass of the beam on a multi-manned line.

Lines differ in what suits them, so each pass draws its preferences at random. They never bear on what a pass proves.

A pass fills one station after another, from either end, or *side*, of the line. It schedules each station by *dives*,
which are short depth-first searches, and keeps the best `width` *states*, or sets of finished tasks. A task's *worth*
decides how soon a dive starts it, and its *bonus* decides how well a state ranks for having it done. A *thorough* pass
makes a single long dive for each state, so as to try every schedule.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.multi_manning import NO_AREA, MultiManning
from balancing.core.problem import BACKWARD, FORWARD, Floats, Ints
from balancing.engine.beam.arrays import BOTH_ENDS
from balancing.engine.multi_manned.arrays import SchedulePassSettings, ScheduleQueryArrays, bytes_per_width
from balancing.engine.multi_manned.prepared import PreparedMultiManned
from balancing.engine.strategies.pass_settings import ENDLESS_PATIENCE
from balancing.engine.strategies.random_draws import one_of

_MEMORY_PER_PASS = 192 * 2**20

# Each pass draws one value from each tuple. A task's worth is set against the idle time that starting it would cause.
_IDLE_TIME_PER_WORTH = (0.02, 0.05, 0.15)  # in typical tasks: more lets an operator wait for a better task
_WORTH_OF_LENGTH = (0.3, 1.0)
_WORTH_OF_URGENCY = (0.3, 1.0, 3.0)
_WORTH_OF_AWKWARDNESS = (0.0, 0.3, 1.0)
_NOISE = (0.3, 1.0)  # in units of worth
# A bonus is a share of the task's work.
_BONUS_FOR_LENGTH = (0.01, 0.03, 0.1, 0.3)
_BONUS_FOR_URGENCY = (0.003, 0.01, 0.03, 0.1)
_BONUS_FOR_AWKWARDNESS = (0.0, 0.01, 0.03)
_BONUS_FOR_ANY_WORK = (0.0, 0.01, 0.05, 0.2)  # a lone operator is easily kept busy, but uses up a station
_DIVES = (4, 8, 16)
_BACKTRACKS = (30, 100, 300)  # a pass of width 1 or 2 draws only from the first one or two
_PATIENCE = (0.0, 0.01, 0.03)  # in cycle times
_MOVE_PRICES = (0.1, 0.3, 1.0, 3.0)  # in cycle times

# What makes a task awkward to schedule. Such tasks are best not left to the end.
_AWKWARDNESS_OF_A_SIDE = 1.0
_AWKWARDNESS_OF_AN_AREA = 0.5
_AWKWARDNESS_OF_A_CREW = 3.0

_MAX_DIVES_PER_WIDTH = 2
_MIN_CANDIDATES = 40
_THOROUGH_BACKTRACKS = 300
_THOROUGH_BACKTRACKS_PER_WIDTH = 20
_MAX_STATIONS_BEFORE_CHANGING_ENDS = 4
_MIN_TYPICAL_LENGTH = 1e-9  # avoids a division by zero if no task takes any time
_SEED_LIMIT = 2**40  # the kernel shifts a seed left by 20 bits


class _TaskTraits(NamedTuple):
    """The qualities of each task from which its worth and its bonus are made."""

    length: Floats  # its time multiplied by its crew, in cycle times
    urgency: Floats  # [side, task]: the cycle times that must lie between its start and the far end of the line
    awkwardness: Floats


def choose_settings(
    prepared: PreparedMultiManned,
    query: ScheduleQueryArrays,
    side: int,
    width: int,
    random: np.random.Generator,
    is_thorough: bool,
) -> SchedulePassSettings:
    """Draw the settings for one pass. `side` may be BOTH_ENDS, and `width` is lowered if memory demands it."""
    capacity = max(1, query.capacity)
    work = prepared.network.time * prepared.multi_manning.crew
    traits = _TaskTraits(
        length=work / capacity,
        urgency=(query.stations * capacity - query.latest_start) / capacity,
        awkwardness=_awkwardness(prepared.multi_manning),
    )
    typical_length = max(_MIN_TYPICAL_LENGTH, float(traits.length.mean()))
    worth = _draw_worth(traits, typical_length, random)
    idle_time_per_worth = one_of(random, *_IDLE_TIME_PER_WORTH) * typical_length * capacity
    bonus = _draw_bonus(traits, random)

    dives = int(one_of(random, *_DIVES))
    max_backtracks = int(one_of(random, *_BACKTRACKS[:width]))
    width = max(1, min(width, _MEMORY_PER_PASS // bytes_per_width(query)))
    if is_thorough:
        dives = 1
        max_backtracks = _THOROUGH_BACKTRACKS + _THOROUGH_BACKTRACKS_PER_WIDTH * width
        max_candidates = len(work)
    else:
        dives = min(dives, _MAX_DIVES_PER_WIDTH * width)
        tasks_per_station = len(work) * prepared.multi_manning.max_headcount * capacity // max(1, int(work.sum()))
        max_candidates = _MIN_CANDIDATES + 2 * min(len(work), tasks_per_station)

    sides = _draw_sides(side, query.stations, random)
    noise = one_of(random, *_NOISE) * idle_time_per_worth
    move_price = one_of(random, *_MOVE_PRICES) * capacity
    counts_moves = len(prepared.network.current_station) > 0
    return SchedulePassSettings(
        sides=sides,
        width=width,
        is_thorough=is_thorough,
        dives=dives,
        max_backtracks=max_backtracks,
        max_candidates=max_candidates,
        order=np.argsort(-worth, axis=1),
        worth=worth * idle_time_per_worth,
        noise=noise,
        bonus=bonus * work,
        move_price=move_price if counts_moves else 0.0,
        patience=ENDLESS_PATIENCE if counts_moves else one_of(random, *_PATIENCE) * capacity,
        seed=int(random.integers(_SEED_LIMIT)),
    )


def _awkwardness(multi_manning: MultiManning) -> Floats:
    """Return how hard each task is to schedule, for needing a given side of the product, a work area or a crew."""
    all_slots = 2**multi_manning.operator_slots - 1
    awkwardness = np.zeros(len(multi_manning.crew))
    awkwardness[multi_manning.eligible_slots != all_slots] += _AWKWARDNESS_OF_A_SIDE
    awkwardness[multi_manning.area != NO_AREA] += _AWKWARDNESS_OF_AN_AREA
    awkwardness[multi_manning.crew > 1] += _AWKWARDNESS_OF_A_CREW
    return awkwardness


def _draw_worth(traits: _TaskTraits, typical_length: float, random: np.random.Generator) -> Floats:
    """Return each task's worth by [side, task], as a random mix of its traits."""
    for_length = one_of(random, *_WORTH_OF_LENGTH) * np.sqrt(traits.length / typical_length)
    for_urgency = one_of(random, *_WORTH_OF_URGENCY) * traits.urgency
    for_awkwardness = one_of(random, *_WORTH_OF_AWKWARDNESS) * traits.awkwardness
    return for_length + for_urgency + for_awkwardness


def _draw_bonus(traits: _TaskTraits, random: np.random.Generator) -> Floats:
    """Return each task's bonus for a unit of its work by [side, task], as a random mix of its traits."""
    for_length = one_of(random, *_BONUS_FOR_LENGTH) * traits.length
    for_urgency = one_of(random, *_BONUS_FOR_URGENCY) * traits.urgency
    for_awkwardness = one_of(random, *_BONUS_FOR_AWKWARDNESS) * traits.awkwardness
    for_any_work = one_of(random, *_BONUS_FOR_ANY_WORK)
    return (for_length + for_urgency) + (for_awkwardness + for_any_work)


def _draw_sides(side: int, stations: int, random: np.random.Generator) -> Ints:
    """Return the end of the line at which each step of the pass closes a station.

    For BOTH_ENDS, a few stations are closed at one end, where precedence often leaves little choice, and all the rest
    from the other.
    """
    if side != BOTH_ENDS:
        return np.full(stations, side)
    first_side, second_side = random.permutation([FORWARD, BACKWARD])
    steps_at_first_side = 1 + random.integers(min(_MAX_STATIONS_BEFORE_CHANGING_ENDS, stations))
    sides: Ints = np.where(np.arange(stations) < steps_at_first_side, first_side, second_side)
    return sides
