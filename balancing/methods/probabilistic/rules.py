"""The 21 priority rules. The paper only names them; docs/methods.md gives the readings used here."""

import numpy as np

from balancing.core.bounds import classic_windows
from balancing.core.jit import kernel
from balancing.core.primitives import ONE, ZERO, lowest_bit
from balancing.core.problem import FORWARD, Array, Bits, Floats, Ints, Network
from balancing.engine.bounds.precedence import Closure
from balancing.planning.options import Rule

# These three depend on what is assigned already, so the builder works them out as it goes.
STATIC, FREED_COUNT, FREED_WEIGHT, FREED_AND_FITTING = range(4)
DYNAMIC_RULES: dict[Rule, int] = {"Fv": FREED_COUNT, "PWv": FREED_WEIGHT, "Fs": FREED_AND_FITTING}

_HUGE = 2.0**400


def priority_order(rule: Rule, network: Network, closure: Closure, stations: int, capacity: int) -> Ints:
    """Tasks from the first choice to the last; ties go to the lower number."""
    return np.argsort(-_priority(rule, network, closure, stations, capacity), kind="stable")


def _priority(rule: Rule, network: Network, closure: Closure, stations: int, capacity: int) -> Array:
    time, weight, followers = network.time, closure.positional_weight[FORWARD], closure.follower_count[FORWARD]
    start, link, reach = network.link_start[FORWARD], network.link[FORWARD], closure.reach[FORWARD]
    earliest, latest = classic_windows(closure.positional_weight, stations, capacity)
    slack, latest = np.maximum(1, latest - earliest + 1), np.maximum(1, latest + 1)
    direct, ones = np.diff(start), np.ones(len(time))
    rules = {
        "T": lambda: time,
        "TdS": lambda: time / slack,
        "TdL": lambda: time / latest,
        "PW*": lambda: weight,
        "PW": lambda: time + np.bincount(np.repeat(np.arange(len(time)), direct), time[link], len(time)),
        "APW": lambda: weight / (followers + 1),
        "CPW": lambda: _summed(reach, time.astype(np.float64), True),
        "CP": lambda: _longest_path(network, time.astype(np.float64)),
        "L": lambda: -latest,
        "S": lambda: -slack,
        "FdS": lambda: followers / slack,
        "LdF": lambda: -latest / (followers + 1),
        "LP": lambda: _longest_path(network, ones),
        "F*": lambda: followers,
        "F": lambda: direct,
        "BNN": lambda: _bottlenecks_ahead(network, reach),
        "RE": lambda: _summed(_direct_sets(network, reach), direct * 1.0, True),
        "CF": lambda: _summed(reach, followers * 1.0, False),
    }
    return np.asarray(rules[rule]()) if rule in rules else ones  # type: ignore[no-untyped-call]


def _bottlenecks_ahead(network: Network, reach: Bits) -> Floats:
    start = network.link_start[FORWARD]
    only_followers = network.link[FORWARD][start[:-1][np.diff(start) == 1]]
    is_bottleneck = (np.bincount(only_followers, minlength=len(reach)) >= 2).astype(np.float64)
    ahead: Floats = _summed(reach, is_bottleneck, False) - is_bottleneck
    return ahead


def _direct_sets(network: Network, like: Bits) -> Bits:
    sets, headcount = np.zeros_like(like), network.link[FORWARD]
    tails = np.repeat(np.arange(len(like)), np.diff(network.link_start[FORWARD]))
    np.bitwise_or.at(sets, (tails, headcount >> 6), np.uint64(1) << (headcount & 63).astype(np.uint64))
    return sets


@kernel
def _summed(sets: Bits, own: Floats, is_recursive: bool) -> Floats:
    """Each task's own value plus those in its set: their own or, if recursive, their sums.

    Recursive sums can double with every task, so they are kept as value x _HUGE^level, and then given as logarithms.
    """
    total, level, top = np.empty(len(own)), np.zeros(len(own), np.int64), 0
    for task in range(len(own) - 1, -1, -1):
        total[task] = own[task]
        for word in range(task >> 6, sets.shape[1]):
            members = sets[task, word]
            while members != ZERO:
                other = (word << 6) + lowest_bit(members)
                members &= members - ONE
                while level[task] < level[other]:
                    total[task], level[task] = total[task] / _HUGE, level[task] + 1
                if level[task] - level[other] <= 1:
                    value = total[other] if is_recursive else own[other]
                    total[task] += value if level[task] == level[other] else value / _HUGE
        if total[task] > _HUGE:
            total[task], level[task] = total[task] / _HUGE, level[task] + 1
        top = max(top, level[task])
    for task in range(len(own) if top else 0):
        total[task] = np.log2(total[task] + 1e-300) + 400 * level[task]
    return total


@kernel
def _longest_path(network: Network, length: Floats) -> Floats:
    path = np.empty(len(length))
    for task in range(len(length) - 1, -1, -1):
        onward = 0.0
        for link in range(network.link_start[FORWARD, task], network.link_start[FORWARD, task + 1]):
            onward = max(onward, path[network.link[FORWARD, link]])
        path[task] = length[task] + onward
    return path
