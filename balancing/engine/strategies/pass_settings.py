"""Choosing each pass's preferences. Lines differ in what suits them, so they vary."""

import numpy as np

from balancing.core.problem import NO_LIMIT, Ints
from balancing.engine.beam.arrays import PassSettings, bytes_per_width
from balancing.engine.costs import FEW_MOVES, FIT, Cost
from balancing.engine.prepared import FeasibilityQuery, Prepared

_MEMORY_PER_PASS = 192 * 2**20

# Each pass draws one of each. They are in stations' worth of time.
_BONUS_FOR_LENGTH = (0.01, 0.03, 0.1, 0.3)  # long tasks done early leave short ones to fill the gaps
_BONUS_FOR_URGENCY = (0.0, 0.003, 0.01, 0.03, 0.1)  # tasks with much work behind them free more choices
_BONUS_FOR_URGENCY_IN_ZONES = (0.01, 0.03, 0.1, 0.3)  # there a late task is a dead end
_ORDER_BY_URGENCY = (0.02, 0.1, 0.5)  # against length, in the order that candidates are tried
_ORDER_NOISE = (0.9, 1.1)
_NODES_A_STATE = (100, 200, 400)  # more lists a state's loads more fully, for fewer passes
_NODES_A_TASK = 12  # and so many more for each task that a station holds
_USES_PRICES = 0.7  # the share of passes that prices steer; they know nothing of precedence
_TRUST_IN_PRICES = (0.2, 0.5, 0.8)
_LEAST_CREWS_TRIED = 24  # for each state, and one more for each of the width: a long roster is sampled at first
_PATIENCE_WITH_PEOPLE = 0.4
_COPY_PRICES = (0.0, 0.001, 0.01)  # a station with more copies finds a fuller load more easily, so they would pile up
_GOES_DEPTH_FIRST = 0.5  # the share of passes on a U
_PRICES_ALONE = 0.6  # the same for those that nothing else steers
_PRICE_NOISE = 0.01
_SNUG = 0.002  # with a smaller share of idle time, stations must be filled to the last digit
_SAVES_SHORT_TASKS = 0.85  # the share of passes that then keep the short ones for that
_MORE_NODES_IF_SNUG = (3, 6, 10)
_OVERLOOKS_FILLER = 0.7  # the share of passes, on a line that has enough of it
USUAL_GRAIN = 0.02  # in stations
_GRAINS = (0.007, 0.012, USUAL_GRAIN, 0.025)
_LEAST_FILLER, _MOST_WORK_IN_FILLER = 0.1, 0.03  # as shares of the tasks and of the work
_LEAST_WIDTH_FOR_FILLER = 100  # easy lines are proved by then
ENDLESS_PATIENCE = 1e200


def one_of(random: np.random.Generator, *options: float) -> float:
    """Far quicker than `Generator.choice`."""
    return options[int(random.random() * len(options))]


def choose_settings(
    prepared: Prepared,
    query: FeasibilityQuery,
    cost: Cost,
    side: int,
    width: int,
    random: np.random.Generator,
    scale: float = 1.0,
) -> PassSettings:
    """`scale` is the loss that a station of a good balance adds."""
    time, staff, (stations, capacity, move_limit, *_) = prepared.network.time, query.arrays.staff, query.caps
    options_tried = min(len(staff.options), _LEAST_CREWS_TRIED + width)
    if staff.work_top:
        capacity = staff.work_top // staff.work_bottom + 1  # an operator's
        stations = max(1, min(stations, int(time.sum()) // capacity))
    full = max(1.0, min(capacity, 1.1 * float(time.sum()) / stations + 1))
    share, urgency = time / full, query.tail / full  # in stations
    for_length, for_urgency = one_of(random, *_BONUS_FOR_LENGTH), one_of(random, *_BONUS_FOR_URGENCY)
    if prepared.is_zoned:
        for_urgency = one_of(random, *_BONUS_FOR_URGENCY_IN_ZONES)
    bonus = share * (for_length * share + for_urgency * urgency)
    priority = share * random.uniform(*_ORDER_NOISE, len(time)) + one_of(random, *_ORDER_BY_URGENCY) * urgency
    move_price, patience, tolerance = 0.0, 0.0, 1.0
    # A loss is idle time for FIT, moves for FEW_MOVES and else the guiding cost: each is put in its own unit here.
    if cost.kind == FIT:
        bonus *= capacity
        move_price = one_of(random, 0.03, 0.1, 0.3, 1.0) * capacity
        patience = (
            ENDLESS_PATIENCE if len(prepared.network.current_station) else one_of(random, 0.0, 0.01, 0.03) * capacity
        )
        if query.worth is not None and random.random() < _USES_PRICES:
            trust = one_of(random, *_TRUST_IN_PRICES)
            bonus += trust * (query.worth * capacity - time)
            patience, tolerance = max(patience, trust * capacity), max(1.0, trust * capacity)
    elif cost.kind == FEW_MOVES:
        bonus = 0.1 * bonus + one_of(random, 0.1, 0.5, 2.0, 5.0) * share
        patience = one_of(random, 0.0, 1.0, 2.0)
    else:
        bonus *= scale * one_of(random, 1.0, 10.0, 100.0)
        move_price = one_of(random, 0.1, 0.3, 1.0) * scale * stations / (move_limit + 1)
        patience = one_of(random, 0.0, 1.0) * scale
    settings = PassSettings(
        side=side,
        width=min(width, _MEMORY_PER_PASS // 2 // bytes_per_width(query.arrays, cost)),
        effort=int(one_of(random, *_NODES_A_STATE)) * max(1, options_tried // 2)
        + _NODES_A_TASK * len(time) // stations,
        order=np.argsort(-priority, axis=1),
        bonus=bonus,
        is_depth_first=False,
        grain=0,
        move_price=float(move_price),
        copy_price=0.0,
        options_tried=options_tried,
        patience=float(patience),
        tolerance=float(tolerance),
        memory=_MEMORY_PER_PASS,
    )
    if cost.kind == FIT and len(staff.options):
        return (_with_people if staff.is_roster else _with_copies)(settings, prepared, query, random)
    if cost.kind == FIT and prepared.network.is_u:
        settings = _on_a_u(settings, prepared, query, random)
    if width < _LEAST_WIDTH_FOR_FILLER or len(prepared.network.current_station) or random.random() > _OVERLOOKS_FILLER:
        return settings
    return _overlooking_filler(settings, time, int(one_of(random, *_GRAINS) * full), random)


def has_small_tasks(time: Ints, grain: float) -> bool:
    filler = time[time < grain]
    return bool(len(filler) >= _LEAST_FILLER * len(time) and filler.sum() <= _MOST_WORK_IN_FILLER * time.sum())


def _overlooking_filler(settings: PassSettings, time: Ints, grain: int, random: np.random.Generator) -> PassSettings:
    """Many tiny tasks would fill a layer with states that hardly differ. Such a pass finds more, and proves less."""
    if not has_small_tasks(time, grain):
        return settings
    return settings._replace(grain=grain, is_depth_first=True, bonus=settings.bonus * one_of(random, 0.1, 1.0))


def _on_a_u(
    settings: PassSettings, prepared: Prepared, query: FeasibilityQuery, random: np.random.Generator
) -> PassSettings:
    """A station has twice the candidates, so nearly any load can be made while short tasks last."""
    time, (stations, capacity, *_) = prepared.network.time, query.caps
    if query.worth is not None and random.random() < _PRICES_ALONE:  # precedence binds so little that they suffice
        sizes, size_of = np.unique(time, return_inverse=True)
        noise = random.normal(0, _PRICE_NOISE * capacity, len(sizes))[size_of]  # many other prices are as good
        bonus = one_of(random, 0.5, 1.0, 1.5) * (query.worth * capacity - time) + noise
        settings = settings._replace(bonus=0.01 * settings.bonus + bonus, patience=capacity / 2, tolerance=capacity / 2)
    if time.sum() < (1 - _SNUG) * stations * capacity or random.random() > _SAVES_SHORT_TASKS:
        return settings._replace(is_depth_first=random.random() < _GOES_DEPTH_FIRST)
    share = np.tile(np.maximum(time, 1) / capacity, (2, 1))
    return settings._replace(
        effort=settings.effort * int(one_of(random, *_MORE_NODES_IF_SNUG)),
        order=np.argsort(-share * random.uniform(*_ORDER_NOISE, len(time)), axis=1),
        bonus=0.01 * capacity * (one_of(random, 1.0, 3.0, 10.0) * share**2 - share**-0.25),
        is_depth_first=True,
        patience=ENDLESS_PATIENCE,
    )


def _with_copies(
    settings: PassSettings, prepared: Prepared, query: FeasibilityQuery, random: np.random.Generator
) -> PassSettings:
    time, staff = prepared.network.time, query.arrays.staff
    price = (
        one_of(random, *_COPY_PRICES)
        * (staff.work_top / staff.work_bottom)
        * (10 if staff.extra_stations < NO_LIMIT else 1)
    )
    for_work = one_of(random, 0.0, 0.5, 1.0) * min(0.2, staff.slack / max(1, time.sum()))
    patience = max(settings.patience, price * len(staff.options))
    return settings._replace(bonus=settings.bonus + for_work * time, copy_price=price, patience=patience)


def _with_people(
    settings: PassSettings, prepared: Prepared, query: FeasibilityQuery, random: np.random.Generator
) -> PassSettings:
    """The loss gives each task to its quickest person, who seldom gets it. So a task is worth more than that."""
    regret = prepared.regret
    if not regret.any():
        return settings
    for_urgency = one_of(random, 0.0, 1.0) * query.tail / max(1.0, query.tail.max()) * (prepared.network.time + regret)
    bonus = one_of(random, 1.5, 2.0) * regret + one_of(random, 0.0, 1.0) * regret.mean() + for_urgency * 0.7
    patience = max(settings.patience, _PATIENCE_WITH_PEOPLE * query.caps.capacity)
    return settings._replace(bonus=settings.bonus + bonus, patience=patience)
