"""How kernels are compiled and cached, and the few machine-level helpers they share."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba import types
from numba.core.caching import UserProvidedCacheLocator
from numba.extending import intrinsic
from platformdirs import user_cache_path

from balancing.core.problem import Bits, Ints

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def cache_directory(part: str) -> Path:
    """Numba notices changes to a kernel's own file only, so the folder is named by all the sources it may use."""
    package = Path(__file__).parents[1]
    digest = hashlib.sha256(f"{numba.__version__} {np.__version__} {sys.version}".encode())
    for path in sorted({path for room in ("core", "engine", part) for path in (package / room).rglob("*.py")}):
        source = path.read_bytes()
        if path.stem == "jit" or b"balancing.core.jit import" in source or b"NamedTuple" in source:
            digest.update(source)
    root = Path(os.environ.get("LINEBALANCE_CACHE_DIR") or user_cache_path("linebalance"))
    directory = root / f"{part}-{digest.hexdigest()[:16]}"
    try:
        directory.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=directory).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="linebalance-kernels-"))
    return directory


_SHARED = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


class Locator(UserProvidedCacheLocator):  # type: ignore[misc]
    """Leaves the installation's path out of the cache's, so that every install of the same sources shares it."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self._folder = cache_directory(function.__module__.split(".")[1]) / function.__module__

    def get_cache_path(self) -> str:
        return str(self._folder)

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "Locator":
        return cls(function, file)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    callers_locators, numba.config.CACHE_LOCATOR_CLASSES = numba.config.CACHE_LOCATOR_CLASSES, f"{__name__}.Locator"
    try:
        return cast(Function, numba.njit(cache=True, **_SHARED)(function))
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = callers_locators


def builder(function: Function) -> Function:
    """Compile a function that allocates arrays and that only kernels may call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_SHARED)(function))


def step(function: Function) -> Function:
    """Compile a function that only kernels may call. It cannot allocate, so it counts no references."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, _nrt=False, **_SHARED)(function))


def inline(function: Function) -> Function:
    """A `step` for inner loops, where passing tuples of arrays would cost more than the work."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, _nrt=False, forceinline=True, **_SHARED)(function))


def _peek(context: Any, cell: Any) -> Any:
    def generate(context: Any, code: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, code, arguments[0])
        return code.load_atomic(array.data, "monotonic", 8)

    return types.int64(cell), generate


def _lowest_bit(context: Any, word: Any) -> Any:
    def generate(context: Any, code: Any, signature: Any, arguments: Any) -> Any:
        return code.cttz(arguments[0], context.get_constant(types.boolean, False))

    return types.int64(types.uint64), generate


# Reads a cell that another thread writes; a plain read could be hoisted out of the loop.
peek: Callable[[Ints], int] = intrinsic(_peek)
lowest_bit: Callable[[Any], int] = intrinsic(_lowest_bit)

ZERO, ONE = np.uint64(0), np.uint64(1)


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
