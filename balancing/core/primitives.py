"""What kernels do at the machine's level: sets of bits, hashes, random numbers, and reading a shared cell."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np

from balancing.core.jit import inline, intrinsic
from balancing.core.problem import Bits, Ints

ZERO, ONE = np.uint64(0), np.uint64(1)


@intrinsic
def peek(cell: Ints) -> int:
    """Read a cell that another thread writes. It compiles to an atomic load, which is never hoisted out of a loop."""
    return int(cell[0])


@intrinsic
def lowest_bit(word: Any) -> int:
    """The place of the lowest bit that is set. It compiles to one instruction."""
    return (int(word) & -int(word)).bit_length() - 1


@inline
def bit(index: int) -> np.uint64:
    return ONE << np.uint64(index & 63)


@inline
def has(sets: Bits, row: int, index: int) -> bool:
    return bool(sets[row, index >> 6] & bit(index) != ZERO)


@inline
def mix(value: int) -> int:
    """SplitMix64's scrambler: a hash of a whole number, which is never negative."""
    word = np.uint64(value) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(0x632BE59BD9B4E019)
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return cast_int((word ^ (word >> np.uint64(31))) >> ONE)


cast_int = cast(Callable[[Any], int], np.int64)


@inline
def random_below(stream: Ints, limit: int) -> int:
    """The next number of a counter-based stream, in `range(limit)` for a limit up to 2**31."""
    stream[0] += 1
    return ((mix(stream[0]) >> 32) * limit) >> 31


@inline
def random_share(stream: Ints) -> float:
    """The next number of a counter-based stream, in [0, 1)."""
    stream[0] += 1
    return (mix(stream[0]) >> 10) / 2.0**53
