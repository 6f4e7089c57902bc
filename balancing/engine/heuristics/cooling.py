"""What all the annealers share: the cooling schedule, the rule for accepting a step, and adaptive penalties.

A step that makes things worse by `change` is accepted with the probability `exp(-change / temperature)`. Equivalently,
it is accepted if `change` is at most the temperature times an *allowance*, which is drawn from an exponential
distribution. A *stream* is a one-cell array that holds the state of a kernel's random numbers.
"""

import math
from typing import NamedTuple

import numpy as np

from balancing.core.jit import builder, inline
from balancing.core.primitives import random_share
from balancing.core.problem import Floats, Ints

ALLOWANCE_TABLE_SIZE = 4096  # a power of two
_MAX_PENALTY_FACTOR = 1e4
_SLOWER_SINKING = 8  # a penalty that sank as fast as it rose would forget the stations that keep breaking a rule


class Cooling(NamedTuple):
    """One run of an annealer: its length, its first and last temperature, and the seed of its random numbers."""

    steps: int
    hot: float
    cold: float
    seed: int


@inline
def temperature_at(cooling: Cooling, steps_done: int) -> float:
    """Return the temperature after this many steps. It falls geometrically from hot to cold."""
    return cooling.hot * (cooling.cold / cooling.hot) ** (steps_done / cooling.steps)  # type: ignore[no-any-return]


@builder
def new_stream(cooling: Cooling) -> Ints:
    """Return the stream of random numbers for this run."""
    return np.full(1, cooling.seed, np.int64)


@inline
def draw_allowance(stream: Ints) -> float:
    """Draw how many temperatures the next step may cost."""
    return -math.log(1.0 - random_share(stream))


@builder
def new_allowance_table(stream: Ints) -> Floats:
    """Draw many allowances ahead, for an inner loop in which a logarithm would cost more than the step."""
    table = np.empty(ALLOWANCE_TABLE_SIZE)
    for entry in range(ALLOWANCE_TABLE_SIZE):
        table[entry] = draw_allowance(stream)
    return table


@inline
def raised_penalty(penalty: float, factor: float, first_penalty: float) -> float:
    """Return the penalty multiplied by `factor`, but no higher than a fixed multiple of the one that it began at."""
    return min(penalty * factor, _MAX_PENALTY_FACTOR * first_penalty)


@inline
def adapted_penalty(penalty: float, is_broken: bool, growth: float, first_penalty: float) -> float:
    """Return a rule's next penalty. It grows while the rule is broken, and otherwise sinks back to where it began."""
    if is_broken:
        return raised_penalty(penalty, 1.0 + growth, first_penalty)
    return max(penalty * (1.0 - growth / _SLOWER_SINKING), first_penalty)
