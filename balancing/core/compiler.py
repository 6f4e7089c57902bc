"""Handing kernels to Numba, and loading them from its cache. Only processes that need a kernel import this module.

A *kernel* is a function that Python calls, and a *helper* is one that only kernels call. Both stay plain Python
functions in their modules, and this module makes compiled twins of them.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import SimpleNamespace
from typing import Any

import numba
from numba import types
from numba.core.caching import UserProvidedCacheLocator
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher, cpu_target
from numba.core.runtime import rtsys
from numba.extending import intrinsic

from balancing.core.cache import CacheEntry
from balancing.core.tuple_references import by_reference

Helpers = list[tuple[Any, dict[str, bool]]]  # each function with its options for Numba

_COMMON_OPTIONS = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_lock = threading.Lock()


def compile_kernel(
    function: Callable[..., Any], arguments: tuple[Any, ...], helpers: Helpers, entry: CacheEntry
) -> Any:
    """Return the compiled twin of a kernel, for arguments of these types.

    It comes from the cache entry if that is intact. Otherwise it is compiled, and stored there.
    """
    dispatcher = _KernelDispatcher(function, helpers)
    with _lock, _caching_in(entry):
        dispatcher.enable_caching()
    signature = tuple(map(dispatcher.typeof_pyval, arguments))
    with suppress(OSError), entry.writing():  # on a full disk it is compiled all the same, but not kept
        if not dispatcher.load_from_cache(signature):
            dispatcher.compile(signature)
    return dispatcher


class _KernelDispatcher(CPUDispatcher):  # type: ignore[misc]
    """A compiled kernel, which takes its tuples of arrays by reference."""

    def __init__(self, function: Callable[..., Any], helpers: Helpers) -> None:
        super().__init__(function, targetoptions=dict(_COMMON_OPTIONS))
        self._helpers = helpers

    def typeof_pyval(self, value: Any) -> Any:
        """Return the Numba type under which an argument is passed."""
        return by_reference(super().typeof_pyval(value))

    def load_from_cache(self, signature: tuple[Any, ...]) -> bool:
        """Load the machine code for these argument types, and return whether the cache had it.

        `compile` would load it too, but first imports all that Numba knows about compiling, which takes half a second.
        """
        with global_compiler_lock:
            rtsys.initialize(self.targetctx)
            cached = self._cache._load_overload(signature, self.targetctx)
            if cached is None:
                return False
            self.add_overload(cached)
            return True

    def compile(self, signature: tuple[Any, ...]) -> Any:
        """Compile the kernel for these argument types, together with the helpers that it calls."""
        with _lock:
            for helper, options in self._helpers:
                if not hasattr(helper, "_numba_type_"):
                    _declare_helper(helper, options)
        return super().compile(signature)


class _HelperDispatcher(CPUDispatcher):  # type: ignore[misc]
    """A compiled helper. Numba would compile one anew for each constant that it is called with."""

    def get_call_template(self, argument_types: Any, keyword_types: Any) -> Any:
        """Resolve a call as if each constant were a variable of its type."""
        return super().get_call_template(tuple(map(types.unliteral, argument_types)), keyword_types)


def _declare_helper(helper: Any, options: dict[str, bool]) -> None:
    """Make a plain function callable from kernels. Numba asks each global that it meets for its `_numba_type_`."""
    if options.get("is_intrinsic"):
        helper.compiled = intrinsic(_INTRINSICS[helper.__name__])
        cpu_target.typing_context.refresh()
        helper._numba_type_ = cpu_target.typing_context.resolve_value_type(helper.compiled)
        return
    all_options = _COMMON_OPTIONS | options | {"no_cpython_wrapper": True}
    helper.compiled = _HelperDispatcher(helper, targetoptions=all_options, pipeline_class=_HelperCompiler)
    helper._numba_type_ = types.Dispatcher(helper.compiled)


class Locator(UserProvidedCacheLocator):  # type: ignore[misc]
    """Tells Numba to keep a kernel in our folder, whose name leaves out the path of the installation."""

    next_entry: CacheEntry

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self._folder = self.next_entry.folder

    def get_cache_path(self) -> str:
        """Return the folder in which Numba reads and writes this kernel's files."""
        return str(self._folder)

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "Locator":
        """Accept any function, whatever Numba's own settings say of the cache."""
        return cls(function, file)


@contextmanager
def _caching_in(entry: CacheEntry) -> Iterator[None]:
    """Point Numba's cache at this entry, and then restore the setting, which the caller's own program may rely on."""
    callers_locators = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.Locator"
    Locator.next_entry = entry
    try:
        yield
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = callers_locators


class _UnoptimisedLibrary(JITCodeLibrary):  # type: ignore[misc]
    """A helper's code, left as it is until a kernel links it in.

    Numba would optimise and assemble each helper with all that it calls, and again for every caller up the chain.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    @property
    def codegen(self) -> Any:
        """A stand-in for the code generator, since a library that is never assembled has no addresses to set."""
        return SimpleNamespace(set_env=lambda *_: None)


class _HelperCompiler(Compiler):  # type: ignore[misc]
    """Numba's usual compiler, writing into an `_UnoptimisedLibrary`."""

    def define_pipelines(self) -> Any:
        """Swap the library in before the usual passes run."""
        self.state.library = _UnoptimisedLibrary(self.state.targetctx.codegen(), self.state.func_id.func_qualname)
        return super().define_pipelines()


def _peek(typing_context: Any, cell: Any) -> Any:
    """Define `peek(cell)` as an atomic load of the array's first number."""

    def generate(context: Any, code: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, code, arguments[0])
        return code.load_atomic(array.data, "monotonic", align=8)

    return types.int64(cell), generate


def _lowest_bit(typing_context: Any, word: Any) -> Any:
    """Define `lowest_bit(word)` as the processor's count of trailing zeros."""

    def generate(context: Any, code: Any, signature: Any, arguments: Any) -> Any:
        return code.cttz(arguments[0], context.get_constant(types.boolean, False))

    return types.int64(types.uint64), generate


_INTRINSICS = {"peek": _peek, "lowest_bit": _lowest_bit}
