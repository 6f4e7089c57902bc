"""Marking the functions that Numba compiles. They stay plain Python too, and Numba is loaded only to compile them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import update_wrapper
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

helpers: list[tuple[Callable[..., Any], dict[str, bool]]] = []  # what only kernels call, with Numba's options
kernels: list["Kernel"] = []
_is_interpreting = False


class Kernel:
    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.function = function
        self.compiled: Any = None
        kernels.append(self)

    def __call__(self, *arguments: Any) -> Any:
        if _is_interpreting:
            with np.errstate(all="ignore"):  # hashes wrap around on purpose
                return self.function(*arguments)
        if self.compiled is None:
            from balancing.core.compiler import compile_lazily

            self.compiled = compile_lazily(self.function, helpers)
        return self.compiled(*arguments)


@contextmanager
def interpreted() -> Iterator[None]:
    """Run every kernel as plain Python: hundreds of times slower, but seen by debuggers and checked for its indices."""
    global _is_interpreting
    before, _is_interpreting = _is_interpreting, True
    try:
        yield
    finally:
        _is_interpreting = before


def is_interpreting() -> bool:
    return _is_interpreting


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
