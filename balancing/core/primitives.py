"""What kernels do at the level of the machine: sets of bits, hashes, random numbers, and reading a shared cell.

A set of numbers is a row of 64-bit words, in which number `n` is bit `n % 64` of word `n >> 6`. A *stream* of random
numbers is a one-cell array that holds a counter: each draw counts it up and hashes it.
"""

from collections.abc import Callable
from typing import Any, cast

import numpy as np

from balancing.core.jit import inline, intrinsic
from balancing.core.problem import Bits, Ints

# Words must be combined with unsigned constants, or NumPy and Numba would turn the result into a float.
ZERO = np.uint64(0)
ONE = np.uint64(1)

_as_int64 = cast(Callable[[Any], int], np.int64)


@intrinsic
def peek(cell: Ints) -> int:
    """Read a cell that another thread writes. This compiles to an atomic load, which is never moved out of a loop."""
    return int(cell[0])


@intrinsic
def lowest_bit(word: Any) -> int:
    """Return the place of the lowest bit that is set in a word. This compiles to one instruction."""
    return (int(word) & -int(word)).bit_length() - 1


@inline
def bit(number: int) -> np.uint64:
    """Return the mask of a number within its word of a set."""
    return ONE << np.uint64(number & 63)


@inline
def has(sets: Bits, row: int, number: int) -> bool:
    """Tell whether the set in this row contains the number."""
    return bool(sets[row, number >> 6] & bit(number) != ZERO)


@inline
def mix(value: int) -> int:
    """Hash a whole number to 63 random-looking bits, by the scrambler of SplitMix64."""
    word = np.uint64(value) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(0x632BE59BD9B4E019)
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return _as_int64((word ^ (word >> np.uint64(31))) >> ONE)


@inline
def random_below(stream: Ints, limit: int) -> int:
    """Draw a whole number from `range(limit)`, for a limit up to 2**31. Multiplying is quicker than a remainder."""
    stream[0] += 1
    random_31_bits = mix(stream[0]) >> 32
    return (random_31_bits * limit) >> 31


@inline
def random_share(stream: Ints) -> float:
    """Draw a number from 0 up to, but not including, 1."""
    stream[0] += 1
    random_53_bits = mix(stream[0]) >> 10
    return random_53_bits / 2.0**53
