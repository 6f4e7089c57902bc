"""Marking the functions that Numba compiles. They stay plain Python too, and Numba is loaded only to compile them."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import update_wrapper
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

helpers: list[tuple[Callable[..., Any], dict[str, bool]]] = []  # what only kernels call, with Numba's options
kernels: list["Kernel"] = []
is_impatient = threading.Event()  # while set, a kernel that is not loaded yet runs as plain Python
_is_always_plain = threading.Event()
_thread = threading.local()


class Kernel:
    plain_calls = 0  # of all kernels

    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.function = function
        self.compiled: Any = None
        kernels.append(self)

    def __call__(self, *arguments: Any) -> Any:
        if (examples := getattr(_thread, "examples", None)) is not None:
            examples.setdefault(self, arguments)
        elif _is_always_plain.is_set() or (self.compiled is None and is_impatient.is_set()):
            Kernel.plain_calls += 1
        else:
            self.load(arguments)
            return self.compiled(*arguments)
        with np.errstate(all="ignore"):  # hashes wrap around on purpose
            return self.function(*arguments)

    def load(self, arguments: tuple[Any, ...]) -> None:
        """Take it from the cache, or compile it, for arguments of these types."""
        if self.compiled is None:
            from balancing.core.compiler import compiled

            self.compiled = compiled(self.function, arguments, helpers)


@contextmanager
def interpreted() -> Iterator[None]:
    """Run every kernel as plain Python: hundreds of times slower, but seen by debuggers and checked for its indices."""
    _is_always_plain.set()
    try:
        yield
    finally:
        _is_always_plain.clear()


def is_interpreting() -> bool:
    return _is_always_plain.is_set() or is_impatient.is_set()


def slowness() -> int:
    """What a short wait is multiplied by. A small line spends much of its time in Python anyway."""
    return 15 if is_interpreting() else 1


@contextmanager
def recording() -> Iterator[dict[Kernel, tuple[Any, ...]]]:
    """Run this thread's kernels as plain Python, and keep each one's first arguments."""
    _thread.examples = {}
    try:
        yield _thread.examples
    finally:
        _thread.examples = None


def kernel(function: Function) -> Function:
    """A function that Python calls. Compiled, it releases the GIL and is cached on disk."""
    return cast(Function, Kernel(function))


def builder(function: Function) -> Function:
    """A function that allocates arrays and that only kernels call."""
    helpers.append((function, {}))
    return function


def step(function: Function) -> Function:
    """A function that only kernels call. It cannot allocate, so it counts no references."""
    helpers.append((function, {"_nrt": False}))
    return function


def inline(function: Function) -> Function:
    """A `step` for inner loops, where passing tuples of arrays would cost more than the work."""
    helpers.append((function, {"_nrt": False, "forceinline": True}))
    return function


def intrinsic(function: Function) -> Function:
    """A function that compiles to the machine code that the compiler keeps under its name."""
    helpers.append((function, {"is_intrinsic": True}))
    return function


def record_type(**fields: type) -> np.dtype[Any]:
    """Whole numbers and floats that a kernel reads as attributes, compiled or not."""
    return np.dtype((np.record, [(name, {int: "i8", float: "f8"}[kind]) for name, kind in fields.items()]))
