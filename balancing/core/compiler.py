"""Handing kernels to Numba. This is the only module that imports it."""

import threading
from collections.abc import Callable
from contextlib import suppress
from types import SimpleNamespace
from typing import Any

import numba
from numba import types
from numba.core.caching import UserProvidedCacheLocator
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import cpu_target
from numba.extending import intrinsic

from balancing.core.cache import Entry

_SHARED = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_lock = threading.Lock()


class Locator(UserProvidedCacheLocator):  # type: ignore[misc]
    """Leaves the installation's path out of the cache's, so that every install of the same sources shares it."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self._folder = Entry.of(function).folder

    def get_cache_path(self) -> str:
        return str(self._folder)

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "Locator":
        return cls(function, file)


class _LinkedOnly(JITCodeLibrary):  # type: ignore[misc]
    """A helper's code, left as it is until a kernel links it in.

    Numba would optimise and assemble each helper with all that it calls, and again for every caller up the chain.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    @property
    def codegen(self) -> Any:
        return SimpleNamespace(set_env=lambda *_: None)


class _HelperCompiler(Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> Any:
        self.state.library = _LinkedOnly(self.state.targetctx.codegen(), self.state.func_id.func_qualname)
        return super().define_pipelines()


# The short cut reaches into Numba, so a release that it has not been tested with compiles in the ordinary way.
_HELPER_COMPILER = _HelperCompiler if numba.version_info.short == (0, 68) else Compiler


def compiled(
    function: Callable[..., Any], arguments: tuple[Any, ...], helpers: list[tuple[Any, dict[str, bool]]]
) -> Any:
    """A kernel from the cache or, where that has none or a damaged one, from the compiler."""
    entry = Entry.of(function)
    with _lock:
        # The helpers stay plain functions. Numba asks any global that it meets for this attribute.
        for helper, options in helpers:
            if not hasattr(helper, "_numba_type_"):
                _declare(helper, options)
        callers_locators, numba.config.CACHE_LOCATOR_CLASSES = numba.config.CACHE_LOCATOR_CLASSES, f"{__name__}.Locator"
        try:
            dispatcher = numba.njit(cache=True, **_SHARED)(function)
        finally:
            numba.config.CACHE_LOCATOR_CLASSES = callers_locators
    signature = tuple(map(dispatcher.typeof_pyval, arguments))
    with suppress(OSError), entry.writing():  # on a full disk it is compiled all the same, but not kept
        dispatcher.compile(signature)
    return dispatcher


def _declare(helper: Any, options: dict[str, bool]) -> None:
    if options.get("is_intrinsic"):
        helper.compiled = intrinsic(_INTRINSICS[helper.__name__])
        cpu_target.typing_context.refresh()
        helper._numba_type_ = cpu_target.typing_context.resolve_value_type(helper.compiled)
    else:
        options = options | {"no_cpython_wrapper": True}
        helper.compiled = numba.njit(pipeline_class=_HELPER_COMPILER, **options, **_SHARED)(helper)
        helper._numba_type_ = types.Dispatcher(helper.compiled)


def _peek(context: Any, cell: Any) -> Any:
    def generate(context: Any, code: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, code, arguments[0])
        return code.load_atomic(array.data, "monotonic", 8)

    return types.int64(cell), generate


def _lowest_bit(context: Any, word: Any) -> Any:
    def generate(context: Any, code: Any, signature: Any, arguments: Any) -> Any:
        return code.cttz(arguments[0], context.get_constant(types.boolean, False))

    return types.int64(types.uint64), generate


_INTRINSICS = {"peek": _peek, "lowest_bit": _lowest_bit}
