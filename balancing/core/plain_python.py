"""Running kernels as plain Python instead of compiled. All the state that decides this is kept here.

Plain Python is hundreds of times slower. It serves debuggers and tests, since it checks every index. It also lets a
small line be solved while the compiler is still at work.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

_SLOWDOWN = 15  # far less than the kernels', because a small line spends much of its time in Python anyway


@dataclass(eq=False)
class Period:
    """A period during which kernels may run as plain Python, on any thread of the process."""

    includes_loaded_kernels: bool
    was_used: bool = False


_periods: list[Period] = []
_is_preferred_to_waiting = threading.Event()
_first_solve = threading.Lock()  # it is taken once, and never released


@contextmanager
def interpreted() -> Iterator[Period]:
    """Run every kernel as plain Python within this block."""
    with _period(includes_loaded_kernels=True) as period:
        yield period


@contextmanager
def for_missing_kernels() -> Iterator[Period]:
    """Run each kernel as plain Python until it is loaded, instead of waiting for the compiler."""
    with _period(includes_loaded_kernels=False) as period:
        yield period


def takes_call(is_loaded: bool) -> bool:
    """Tell whether a kernel, which may or may not be loaded, must run as plain Python now. If so, note that one did."""
    is_taken = False
    for period in tuple(_periods):
        if period.includes_loaded_kernels or not is_loaded:
            period.was_used = True
            is_taken = True
    return is_taken


def is_interpreting_everything() -> bool:
    """Tell whether compiled kernels would go unused, so that loading them is pointless."""
    return any(period.includes_loaded_kernels for period in tuple(_periods))


def slowdown() -> int:
    """Return the factor by which a search should lengthen its short waits and turns."""
    return _SLOWDOWN if _periods else 1


def claim_first_solve() -> bool:
    """Return True the first time that this is called in a process, and False ever after."""
    return _first_solve.acquire(blocking=False)


def prefer_to_waiting() -> None:
    """Make this process answer every request by plain Python while its kernels are being compiled."""
    _is_preferred_to_waiting.set()


def is_preferred_to_waiting() -> bool:
    """Tell whether this process would rather give a poor answer now than wait for the compiler."""
    return _is_preferred_to_waiting.is_set()


@contextmanager
def _period(includes_loaded_kernels: bool) -> Iterator[Period]:
    period = Period(includes_loaded_kernels)
    _periods.append(period)
    try:
        yield period
    finally:
        _periods.remove(period)
