"""Handing kernels to Numba. This is the only module that imports it."""

import threading
from collections.abc import Callable
from typing import Any

import numba
from numba import types
from numba.core.caching import UserProvidedCacheLocator
from numba.core.registry import cpu_target
from numba.extending import intrinsic

from balancing.core import machine
from balancing.core.cache import cache_directory

_SHARED = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_lock = threading.Lock()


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


def compile_lazily(function: Callable[..., Any], helpers: list[tuple[Any, dict[str, bool]]]) -> Any:
    """Numba's dispatcher for a kernel, which compiles it or loads it at its first call."""
    with _lock:
        # The helpers stay plain functions. Numba asks any global that it meets for this attribute.
        for helper, options in helpers:
            if not hasattr(helper, "_numba_type_"):
                helper.compiled = numba.njit(no_cpython_wrapper=True, **options, **_SHARED)(helper)
                helper._numba_type_ = types.Dispatcher(helper.compiled)
        callers_locators, numba.config.CACHE_LOCATOR_CLASSES = numba.config.CACHE_LOCATOR_CLASSES, f"{__name__}.Locator"
        try:
            return numba.njit(cache=True, **_SHARED)(function)
        finally:
            numba.config.CACHE_LOCATOR_CLASSES = callers_locators


def _peek(context: Any, cell: Any) -> Any:
    def generate(context: Any, code: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, code, arguments[0])
        return code.load_atomic(array.data, "monotonic", 8)

    return types.int64(cell), generate


def _lowest_bit(context: Any, word: Any) -> Any:
    def generate(context: Any, code: Any, signature: Any, arguments: Any) -> Any:
        return code.cttz(arguments[0], context.get_constant(types.boolean, False))

    return types.int64(types.uint64), generate


def _compile_as(function: Any, definition: Callable[..., Any]) -> None:
    function.compiled = intrinsic(definition)
    cpu_target.typing_context.refresh()
    function._numba_type_ = cpu_target.typing_context.resolve_value_type(function.compiled)


_compile_as(machine.peek, _peek)
_compile_as(machine.lowest_bit, _lowest_bit)
