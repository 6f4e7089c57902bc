"""Drawing the preferences of each pass of the beam. Lines differ in what suits them, so the preferences vary.

None of this bears on what a pass proves. It decides only which states a narrow pass keeps. A state's *loss* is its idle
time, its moves or the guide cost of its loads, by the kind of cost. Its rank is that loss, less a *bonus* for each task
that it has finished. A *small task* is one of the tiny ones that fill a station in countless similar ways.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.problem import NO_LIMIT, Floats, Ints
from balancing.engine.beam.arrays import PassSettings, bytes_per_width
from balancing.engine.costs import FEW_MOVES, FIT, Cost
from balancing.engine.prepared import FeasibilityQuery, PreparedLine
from balancing.engine.strategies.random_draws import one_of

ENDLESS_PATIENCE = 1e200  # no load is held back for its loss
_MEMORY_PER_PASS = 192 * 2**20

# Each pass draws one value from each tuple. Bonuses are in stations' worth of time.
_BONUS_FOR_LENGTH = (0.01, 0.03, 0.1, 0.3)  # long tasks done early leave short ones to fill the gaps
_BONUS_FOR_URGENCY = (0.0, 0.003, 0.01, 0.03, 0.1)  # tasks with much work behind them free more choices
_BONUS_FOR_URGENCY_IN_ZONES = (0.01, 0.03, 0.1, 0.3)  # there a late task is a dead end
_ORDER_BY_URGENCY = (0.02, 0.1, 0.5)  # its weight against length, in the order in which candidates are tried
_ORDER_NOISE = (0.9, 1.1)
_NODES_PER_STATE = (100, 200, 400)  # more lists a state's loads more fully, but allows fewer passes
_NODES_PER_TASK = 12  # so many more for each task that a station holds
_MIN_OPTIONS_TRIED = 24  # for each state, plus one for each unit of width, so a long roster is only sampled at first

# Prices from a linear programme say how hard each task is to pack. They know nothing of precedence.
_SHARE_STEERED_BY_PRICES = 0.7  # of the passes
_TRUST_IN_PRICES = (0.2, 0.5, 0.8)

# On a U-line.
_SHARE_STEERED_BY_PRICES_ALONE = 0.6
_PRICE_NOISE = 0.01  # of the capacity
_SHARE_DEPTH_FIRST = 0.5
_SNUG_IDLE_SHARE = 0.002  # with less idle time than this, stations must be filled to the last digit
_SHARE_THAT_SAVES_SHORT_TASKS = 0.85  # of the passes on such a snug line
_MORE_NODES_IF_SNUG = (3, 6, 10)

# With staffing options.
_EXTRA_STATION_PRICES = (0.0, 0.001, 0.01)  # a larger option finds a full load more easily, so they would pile up
_PRICE_FACTOR_IF_CAPPED = 10
_PATIENCE_WITH_A_ROSTER = 0.4  # of the capacity

# Among small tasks.
SMALL_TASK_SHARE = 0.02  # of a station
_SMALL_TASK_SHARES = (0.007, 0.012, SMALL_TASK_SHARE, 0.025)
_SHARE_THAT_OVERLOOKS_SMALL_TASKS = 0.7  # of the passes
_MIN_WIDTH_TO_OVERLOOK = 100  # easy lines are proved by then
_MIN_SHARE_OF_TASKS = 0.1  # a line has many small tasks if they are this share of its tasks, and
_MAX_SHARE_OF_WORK = 0.03  # no more than this share of its work


class _Ranking(NamedTuple):
    """The settings that are in the unit of a pass's loss."""

    bonus: Floats
    move_price: float
    patience: float  # how far a loss may exceed the worst one kept and still be looked at
    tolerance: float = 1.0  # how far a loss may exceed the least one and always be looked at


def choose_settings(
    prepared: PreparedLine,
    query: FeasibilityQuery,
    cost: Cost,
    side: int,
    width: int,
    random: np.random.Generator,
    scale: float = 1.0,
) -> PassSettings:
    """Draw the settings of one pass. For a cost of the loads, `scale` is the loss of a station in a good balance."""
    network = prepared.network
    staff = query.arrays.staff
    stations, capacity = _size_in_operators(prepared, query)
    full_load = max(1.0, min(capacity, 1.1 * prepared.problem.work / stations + 1))
    length = network.time / full_load  # this and the urgency are in stations
    urgency = query.tail / full_load
    bonus = _draw_bonus(length, urgency, prepared.is_zoned, random)
    priority = length * random.uniform(*_ORDER_NOISE, len(length)) + one_of(random, *_ORDER_BY_URGENCY) * urgency
    if cost.kind == FIT:
        ranking = _ranking_by_idle_time(prepared, query, bonus, capacity, random)
    elif cost.kind == FEW_MOVES:
        ranking = _ranking_by_moves(bonus, length, random)
    else:
        ranking = _ranking_by_loads(bonus, scale, stations, query.caps.move_limit, random)

    options_tried = min(len(staff.options), _MIN_OPTIONS_TRIED + width)
    nodes_per_state = int(one_of(random, *_NODES_PER_STATE)) * max(1, options_tried // 2)
    settings = PassSettings(
        side=side,
        width=min(width, _MEMORY_PER_PASS // 2 // bytes_per_width(query.arrays, cost)),
        effort=nodes_per_state + _NODES_PER_TASK * len(length) // stations,
        order=np.argsort(-priority, axis=1),
        bonus=ranking.bonus,
        is_depth_first=False,
        small_task_time=0,
        move_price=float(ranking.move_price),
        extra_station_price=0.0,
        options_tried=options_tried,
        patience=float(ranking.patience),
        tolerance=float(ranking.tolerance),
        memory=_MEMORY_PER_PASS,
    )
    if cost.kind == FIT and staff.is_roster:
        return _adapt_to_roster(settings, prepared, query, random)
    if cost.kind == FIT and len(staff.options):
        return _adapt_to_parallel_stations(settings, prepared, query, random)
    if cost.kind == FIT and network.is_u:
        settings = _adapt_to_u_line(settings, prepared, query, random)
    if width >= _MIN_WIDTH_TO_OVERLOOK and not prepared.problem.counts_moves:
        settings = _adapt_to_small_tasks(settings, network.time, full_load, random)
    return settings


def has_small_tasks(time: Ints, small_task_time: float) -> bool:
    """Tell whether the tasks shorter than this are many, and yet hold little of the work."""
    small = time[time < small_task_time]
    return bool(len(small) >= _MIN_SHARE_OF_TASKS * len(time) and small.sum() <= _MAX_SHARE_OF_WORK * time.sum())


def _size_in_operators(prepared: PreparedLine, query: FeasibilityQuery) -> tuple[int, int]:
    """Return the query's stations and capacity. With parallel stations, return those of single operators instead."""
    staff = query.arrays.staff
    if not staff.operator_work_numerator:
        return query.caps.stations, query.caps.capacity
    capacity = staff.operator_work_numerator // staff.operator_work_denominator + 1
    return max(1, min(query.caps.stations, prepared.problem.work // capacity)), capacity


def _draw_bonus(length: Floats, urgency: Floats, is_zoned: bool, random: np.random.Generator) -> Floats:
    """Return the worth of having each task done, in stations. It grows with the task's length and its urgency."""
    for_length = one_of(random, *_BONUS_FOR_LENGTH)
    for_urgency = one_of(random, *_BONUS_FOR_URGENCY)
    if is_zoned:
        for_urgency = one_of(random, *_BONUS_FOR_URGENCY_IN_ZONES)
    return length * (for_length * length + for_urgency * urgency)


def _ranking_by_idle_time(
    prepared: PreparedLine, query: FeasibilityQuery, bonus: Floats, capacity: int, random: np.random.Generator
) -> _Ranking:
    """Put the settings in units of time, and often reward the tasks whose price exceeds their time."""
    bonus = bonus * capacity
    move_price = one_of(random, 0.03, 0.1, 0.3, 1.0) * capacity
    # Where moves count, a state with much idle time may still rank well, so no load is held back for it.
    patience = ENDLESS_PATIENCE if prepared.problem.counts_moves else one_of(random, 0.0, 0.01, 0.03) * capacity
    if query.worth is None or random.random() >= _SHARE_STEERED_BY_PRICES:
        return _Ranking(bonus, move_price, patience)
    trust = one_of(random, *_TRUST_IN_PRICES)
    bonus += trust * (query.worth * capacity - prepared.network.time)
    return _Ranking(bonus, move_price, patience=max(patience, trust * capacity), tolerance=max(1.0, trust * capacity))


def _ranking_by_moves(bonus: Floats, length: Floats, random: np.random.Generator) -> _Ranking:
    """Put the settings in units of moves. Work that is done earns a bonus, since idle time costs moves later."""
    moves_per_station_of_work = one_of(random, 0.1, 0.5, 2.0, 5.0)
    patience = one_of(random, 0.0, 1.0, 2.0)
    return _Ranking(0.1 * bonus + moves_per_station_of_work * length, move_price=0.0, patience=patience)


def _ranking_by_loads(
    bonus: Floats, scale: float, stations: int, move_limit: int, random: np.random.Generator
) -> _Ranking:
    """Put the settings in units of the guide cost. A move is dearer the fewer of them are allowed."""
    bonus = bonus * (scale * one_of(random, 1.0, 10.0, 100.0))
    move_price = one_of(random, 0.1, 0.3, 1.0) * scale * stations / (move_limit + 1)
    return _Ranking(bonus, move_price, patience=one_of(random, 0.0, 1.0) * scale)


def _adapt_to_small_tasks(
    settings: PassSettings, time: Ints, full_load: float, random: np.random.Generator
) -> PassSettings:
    """On a line with many small tasks, usually treat states that differ only in those as one.

    Such states would fill a layer and leave no room for others. A pass that overlooks them finds more, and proves less.
    """
    if random.random() > _SHARE_THAT_OVERLOOKS_SMALL_TASKS:
        return settings
    small_task_time = int(one_of(random, *_SMALL_TASK_SHARES) * full_load)
    if not has_small_tasks(time, small_task_time):
        return settings
    bonus = settings.bonus * one_of(random, 0.1, 1.0)
    return settings._replace(small_task_time=small_task_time, is_depth_first=True, bonus=bonus)


def _adapt_to_u_line(
    settings: PassSettings, prepared: PreparedLine, query: FeasibilityQuery, random: np.random.Generator
) -> PassSettings:
    """Steer as for bin packing, because a station of a U-line has twice the candidates and precedence binds little.

    Nearly any load can then be made while short tasks last. So on a snug line, most passes save those for the end.
    """
    time = prepared.network.time
    capacity = query.caps.capacity
    if query.worth is not None and random.random() < _SHARE_STEERED_BY_PRICES_ALONE:
        distinct_times, index_of_time = np.unique(time, return_inverse=True)
        # Many other prices are just as good, so each distinct time gets some noise.
        noise = random.normal(0, _PRICE_NOISE * capacity, len(distinct_times))[index_of_time]
        bonus = one_of(random, 0.5, 1.0, 1.5) * (query.worth * capacity - time) + noise
        settings = settings._replace(bonus=0.01 * settings.bonus + bonus, patience=capacity / 2, tolerance=capacity / 2)
    is_snug = time.sum() >= (1 - _SNUG_IDLE_SHARE) * query.caps.stations * capacity
    if not is_snug or random.random() > _SHARE_THAT_SAVES_SHORT_TASKS:
        return settings._replace(is_depth_first=random.random() < _SHARE_DEPTH_FIRST)

    length = np.tile(np.maximum(time, 1) / capacity, (2, 1))  # in stations, with a row for either side
    effort = settings.effort * int(one_of(random, *_MORE_NODES_IF_SNUG))
    longest_first = np.argsort(-length * random.uniform(*_ORDER_NOISE, len(time)), axis=1)
    reward_for_long = one_of(random, 1.0, 3.0, 10.0) * length**2
    charge_for_short = length**-0.25
    return settings._replace(
        effort=effort,
        order=longest_first,
        bonus=0.01 * capacity * (reward_for_long - charge_for_short),
        is_depth_first=True,
        patience=ENDLESS_PATIENCE,
    )


def _adapt_to_parallel_stations(
    settings: PassSettings, prepared: PreparedLine, query: FeasibilityQuery, random: np.random.Generator
) -> PassSettings:
    """Charge for each extra station, and on a line with slack also reward progress through the work."""
    staff = query.arrays.staff
    work_per_operator = staff.operator_work_numerator / staff.operator_work_denominator
    price = one_of(random, *_EXTRA_STATION_PRICES) * work_per_operator
    if staff.extra_stations < NO_LIMIT:
        price *= _PRICE_FACTOR_IF_CAPPED
    reward_for_work = one_of(random, 0.0, 0.5, 1.0) * min(0.2, staff.slack / max(1, prepared.problem.work))
    return settings._replace(
        bonus=settings.bonus + reward_for_work * prepared.network.time,
        extra_station_price=price,
        patience=max(settings.patience, price * len(staff.options)),
    )


def _adapt_to_roster(
    settings: PassSettings, prepared: PreparedLine, query: FeasibilityQuery, random: np.random.Generator
) -> PassSettings:
    """Reward finishing the tasks that would take others much longer than their quickest person.

    The loss counts each unfinished task at its quickest person's time, though that person seldom gets it. A task's
    *regret* is how much longer the next quickest people take. Some passes also reward urgent tasks, or all tasks alike,
    and every pass gets more patience with loads that leave idle time. If no task has any regret, nothing changes.
    """
    regret = prepared.regret
    if not regret.any():
        return settings
    likely_time = prepared.network.time + regret
    urgency = query.tail / max(1.0, query.tail.max())  # from 0 to 1, by the work that must follow the task
    for_urgency = one_of(random, 0.0, 0.7) * urgency * likely_time
    for_regret = one_of(random, 1.5, 2.0) * regret
    for_any_task = one_of(random, 0.0, 1.0) * regret.mean()
    return settings._replace(
        bonus=settings.bonus + (for_regret + for_any_task + for_urgency),
        patience=max(settings.patience, _PATIENCE_WITH_A_ROSTER * query.caps.capacity),
    )
