"""The probabilistic heuristic's 21 priority rules. The paper only names them; docs/methods.md gives these readings.

A task's *successors* follow it directly, and its *followers* directly or not. Its *slack* is the number of stations in
its window. A *static* rule ranks the tasks once. A *dynamic* rule depends on what is assigned already, so
`construction.py` works it out as it goes.

Tasks are numbered so that every arc points to a higher number. A set of tasks is a row of 64-bit words, in which task
`t` is bit `t % 64` of word `t >> 6`.
"""

from collections.abc import Callable

import numpy as np

from balancing.core.bounds import classic_windows
from balancing.core.jit import inline, kernel
from balancing.core.primitives import ONE, ZERO, lowest_bit
from balancing.core.problem import FORWARD, Array, Bits, Floats, Ints, Network
from balancing.engine.bounds.precedence import Closure
from balancing.planning.options import PriorityRuleName

# The kernels' codes for the rules. The dynamic ones go by the successors that a task would make available.
STATIC, FREED_COUNT, FREED_WEIGHT, FREED_AND_FITTING = range(4)
DYNAMIC_RULES: dict[PriorityRuleName, int] = {"Fv": FREED_COUNT, "PWv": FREED_WEIGHT, "Fs": FREED_AND_FITTING}

# A sum that may overflow a float is kept as `mantissa * _BASE ** exponent`.
_BASE_BITS = 400
_BASE = 2.0**_BASE_BITS
_TINY = 1e-300  # keeps the logarithm of 0 finite


def priority_order(rule: PriorityRuleName, network: Network, closure: Closure, stations: int, capacity: int) -> Ints:
    """Return the tasks from the rule's first choice to its last. Ties go to the lower number.

    Under a dynamic rule all tasks tie here, so they come in the order of their numbers.
    """
    return np.argsort(-_static_priorities(rule, network, closure, stations, capacity), kind="stable")


def _static_priorities(
    rule: PriorityRuleName, network: Network, closure: Closure, stations: int, capacity: int
) -> Array:
    """Return each task's priority, of which the highest goes first. Under a dynamic rule they are all equal."""
    time = network.time
    ones = np.ones(len(time))
    if rule in DYNAMIC_RULES:
        return ones
    positional_weight = closure.positional_weight[FORWARD]
    followers = closure.reach[FORWARD]
    follower_count = closure.follower_count[FORWARD]
    successor_count = np.diff(network.link_start[FORWARD])
    earliest, latest = classic_windows(closure.positional_weight, stations, capacity)
    # Both are divisors, so they stay at 1 or more even where too few stations leave a window empty.
    slack = np.maximum(1, latest - earliest + 1)
    latest_from_1 = np.maximum(1, latest + 1)
    formulas: dict[PriorityRuleName, Callable[[], Array]] = {
        "T": lambda: time,
        "TdS": lambda: time / slack,
        "TdL": lambda: time / latest_from_1,
        "PW*": lambda: positional_weight,
        "PW": lambda: time + _time_of_successors(network),
        "APW": lambda: positional_weight / (follower_count + 1),
        "CPW": lambda: _sum_recursively(followers, time),
        "CP": lambda: _longest_paths(network, time.astype(np.float64)),
        "L": lambda: -latest_from_1,
        "S": lambda: -slack,
        "FdS": lambda: follower_count / slack,
        "LdF": lambda: -latest_from_1 / (follower_count + 1),
        "LP": lambda: _longest_paths(network, ones),
        "F*": lambda: follower_count,
        "F": lambda: successor_count,
        "BNN": lambda: _count_bottlenecks_ahead(network, followers),
        "RE": lambda: _sum_recursively(_successor_sets(network), successor_count),
        "CF": lambda: _sum_plainly(followers, follower_count),
    }
    return formulas[rule]()


def _arc_tails(network: Network) -> Ints:
    """Return the task at which each arc begins. `network.link[FORWARD]` holds the tasks at which they end."""
    return np.repeat(np.arange(len(network.time)), np.diff(network.link_start[FORWARD]))


def _time_of_successors(network: Network) -> Array:
    """Return for each task the sum of its direct successors' times."""
    head_times = network.time[network.link[FORWARD]]
    return np.bincount(_arc_tails(network), weights=head_times, minlength=len(network.time))


def _successor_sets(network: Network) -> Bits:
    """Return for each task the set of its direct successors."""
    size = len(network.time)
    sets = np.zeros((size, (size + 63) >> 6), np.uint64)
    heads = network.link[FORWARD]
    head_bits = ONE << (heads & 63).astype(np.uint64)
    np.bitwise_or.at(sets, (_arc_tails(network), heads >> 6), head_bits)
    return sets


def _count_bottlenecks_ahead(network: Network, followers: Bits) -> Floats:
    """Count the bottlenecks among each task's followers. A bottleneck is the only successor of two or more tasks."""
    link_start = network.link_start[FORWARD]
    has_one_successor = np.diff(link_start) == 1
    only_successors = network.link[FORWARD][link_start[:-1][has_one_successor]]
    is_bottleneck = np.bincount(only_successors, minlength=len(network.time)) >= 2
    including_itself = _sum_plainly(followers, is_bottleneck)
    ahead: Floats = including_itself - is_bottleneck
    return ahead


def _sum_plainly(sets: Bits, values: Array) -> Floats:
    """Return each task's value plus the values of the tasks in its set."""
    is_recursive = False
    return _sum_over_sets(sets, values.astype(np.float64), is_recursive)


def _sum_recursively(sets: Bits, values: Array) -> Floats:
    """Return each task's value plus these same sums of the tasks in its set, or their logarithms if any is huge."""
    is_recursive = True
    return _sum_over_sets(sets, values.astype(np.float64), is_recursive)


@kernel
def _sum_over_sets(sets: Bits, values: Floats, is_recursive: bool) -> Floats:
    """Add to each task's value those of the later tasks in its set: their values or, if `is_recursive`, their sums.

    Recursive sums can double with every task, so each has an exponent of its own. If any sum needs it, all are returned
    as logarithms, which rank the tasks in the same order.
    """
    size = len(values)
    mantissa = np.empty(size)
    exponent = np.zeros(size, np.int64)
    needs_logarithms = False
    for task in range(size - 1, -1, -1):
        mantissa[task] = values[task]
        for word in range(task >> 6, sets.shape[1]):
            members = sets[task, word]
            while members != ZERO:
                member = (word << 6) + lowest_bit(members)
                members &= members - ONE  # clears that bit
                term = mantissa[member] if is_recursive else values[member]
                _add_scaled(mantissa, exponent, task, term, exponent[member])
        if mantissa[task] > _BASE:
            mantissa[task] /= _BASE
            exponent[task] += 1
            needs_logarithms = True
    if needs_logarithms:
        for task in range(size):
            mantissa[task] = np.log2(mantissa[task] + _TINY) + _BASE_BITS * exponent[task]
    return mantissa


@inline
def _add_scaled(mantissa: Floats, exponent: Ints, task: int, term: float, term_exponent: int) -> None:
    """Add `term * _BASE ** term_exponent` to a task's sum. A term two or more exponents lower is too small to count."""
    while exponent[task] < term_exponent:
        mantissa[task] /= _BASE
        exponent[task] += 1
    if exponent[task] == term_exponent:
        mantissa[task] += term
    elif exponent[task] == term_exponent + 1:
        mantissa[task] += term / _BASE


@kernel
def _longest_paths(network: Network, length: Floats) -> Floats:
    """Return for each task the greatest sum of `length` over the tasks of a path that begins with it."""
    longest = np.empty(len(length))
    for task in range(len(length) - 1, -1, -1):
        longest_onward = 0.0
        for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
            successor = network.link[FORWARD, link]
            longest_onward = max(longest_onward, longest[successor])
        longest[task] = length[task] + longest_onward
    return longest
