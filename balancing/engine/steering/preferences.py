"""Choosing each pass's width and preferences. Lines differ in what suits them, so the preferences vary."""

import time

import numpy as np

from balancing.core.search import Search
from balancing.engine.beam.data import Steering, bytes_per_width
from balancing.engine.costs import FEW_MOVES, FIT, Cost
from balancing.engine.prepared import Framed, Prepared

_MEMORY_PER_PASS = 192 * 2**20
_WIDEST = 2**20
_GROWTH = 2.5  # faster reaches a proof's width sooner; slower gives more passes, each with other preferences
_SHARE_OF_TIME_LEFT = 0.85  # a pass that the deadline cuts off gives nothing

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
ENDLESS_PATIENCE = 1e200


class Widths:
    """Widths that grow from pass to pass, held to what can still finish before the deadline."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._started = time.monotonic()
        self._seconds = 0.0
        self._width = 1.0

    def begin(self) -> int:
        if self._seconds > 0:
            self._width = max(1.0, min(self._width, _SHARE_OF_TIME_LEFT * self._search.seconds_left / self._seconds))
        self._started = time.monotonic()
        return int(self._width)

    def end(self, grow: bool = True) -> None:
        self._seconds = (time.monotonic() - self._started) / self._width
        if grow:
            self._width = min(self._width * _GROWTH, _WIDEST)


def one_of(random: np.random.Generator, *options: float) -> float:
    """Far quicker than `Generator.choice`."""
    return options[int(random.random() * len(options))]


def steer(
    prepared: Prepared,
    framed: Framed,
    cost: Cost,
    side: int,
    width: int,
    random: np.random.Generator,
    scale: float = 1.0,
) -> Steering:
    """`scale` is the loss that a station of a good balance adds."""
    time, (stations, capacity, move_limit) = prepared.network.time, framed.caps
    full = max(1.0, min(capacity, 1.1 * float(time.sum()) / stations + 1))
    share, urgency = time / full, framed.tail / full  # in stations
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
        patience = ENDLESS_PATIENCE if len(prepared.network.home) else one_of(random, 0.0, 0.01, 0.03) * capacity
        if framed.worth is not None and random.random() < _USES_PRICES:
            trust = one_of(random, *_TRUST_IN_PRICES)
            bonus += trust * (framed.worth * capacity - time)
            patience, tolerance = max(patience, trust * capacity), max(1.0, trust * capacity)
    elif cost.kind == FEW_MOVES:
        bonus = 0.1 * bonus + one_of(random, 0.1, 0.5, 2.0, 5.0) * share
        patience = one_of(random, 0.0, 1.0, 2.0)
    else:
        bonus *= scale * one_of(random, 1.0, 10.0, 100.0)
        move_price = one_of(random, 0.1, 0.3, 1.0) * scale * stations / (move_limit + 1)
        patience = one_of(random, 0.0, 1.0) * scale
    return Steering(
        side=side,
        width=min(width, _MEMORY_PER_PASS // 2 // bytes_per_width(framed.question, cost)),
        effort=int(one_of(random, *_NODES_A_STATE)) + _NODES_A_TASK * len(time) // stations,
        order=np.argsort(-priority, axis=1),
        bonus=bonus,
        move_price=float(move_price),
        patience=float(patience),
        tolerance=float(tolerance),
        memory=_MEMORY_PER_PASS,
    )
