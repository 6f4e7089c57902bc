"""The decorators that mark functions for Numba. The functions stay plain Python too, and Numba is loaded only on need.

A `@kernel` is called from Python. It may call *helpers*, which are marked `@step`, `@inline` or `@builder`.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import update_wrapper
from typing import Any, TypeVar, cast

import numpy as np

from balancing.core import plain_python
from balancing.core.cache import CacheEntry, entry_name

Function = TypeVar("Function", bound=Callable[..., Any])
Arguments = tuple[Any, ...]

helpers: list[tuple[Callable[..., Any], dict[str, bool]]] = []  # each with its options for Numba
kernels: list["Kernel"] = []
_this_thread = threading.local()


class Kernel:
    """A function that runs compiled, unless the plain-Python fallback takes the call."""

    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.function = function
        self.compiled: Any = None
        # The sources are hashed as they are imported, since an upgrade may replace them before the kernel is needed.
        self.cache_name = entry_name(function)
        kernels.append(self)

    def __call__(self, *arguments: Any) -> Any:
        """Run the kernel. One that is not loaded yet is loaded first, which may mean waiting for the compiler."""
        recorded_calls = getattr(_this_thread, "recorded_calls", None)
        if recorded_calls is not None:
            recorded_calls.setdefault(self, arguments)
            return self._interpret(arguments)
        if plain_python.takes_call(self.is_loaded):
            return self._interpret(arguments)
        self.load(arguments)
        return self.compiled(*arguments)

    @property
    def is_loaded(self) -> bool:
        """Whether this process holds the compiled code."""
        return self.compiled is not None

    def cache_entry(self) -> CacheEntry:
        """Return the place on disk where the compiled code is kept, or would be."""
        return CacheEntry.named(self.cache_name)

    def load(self, arguments: Arguments) -> None:
        """Take the code for arguments of these types from the cache, or compile it."""
        if not self.is_loaded:
            from balancing.core.compiler import compile_kernel

            self.compiled = compile_kernel(self.function, arguments, helpers, self.cache_entry())

    def _interpret(self, arguments: Arguments) -> Any:
        with np.errstate(all="ignore"):  # hashes wrap around on purpose
            return self.function(*arguments)


@contextmanager
def recording_calls() -> Iterator[dict[Kernel, Arguments]]:
    """Run this thread's kernels as plain Python, and collect the arguments of each one's first call."""
    _this_thread.recorded_calls = {}
    try:
        yield _this_thread.recorded_calls
    finally:
        _this_thread.recorded_calls = None


def kernel(function: Function) -> Function:
    """Mark a function that Python calls. Compiled, it releases the GIL and is cached on disk.

    It gets its named tuples of arrays by reference, so it must read their fields by name and cannot unpack them.
    """
    return cast(Function, Kernel(function))


def builder(function: Function) -> Function:
    """Mark a helper that allocates arrays."""
    helpers.append((function, {}))
    return function


def step(function: Function) -> Function:
    """Mark a helper that allocates nothing, and is therefore spared the counting of references."""
    helpers.append((function, {"_nrt": False}))
    return function


def inline(function: Function) -> Function:
    """Mark a `step` for an inner loop, which is copied into its callers to save the cost of a call."""
    helpers.append((function, {"_nrt": False, "forceinline": True}))
    return function


def intrinsic(function: Function) -> Function:
    """Mark a helper whose compiled form is the machine code that `compiler.py` keeps under the same name."""
    helpers.append((function, {"is_intrinsic": True}))
    return function


def record_type(**fields: type) -> np.dtype[Any]:
    """Return a NumPy type of `int` and `float` fields, which a kernel reads as attributes, compiled or not."""
    codes = {int: "i8", float: "f8"}
    return np.dtype((np.record, [(name, codes[field_type]) for name, field_type in fields.items()]))
