"""Getting families of kernels compiled and loaded.

A *family* is the kernels of one kind of line, or those of one named method. They are compiled by background processes,
one for each core, into the cache on disk. This process then only loads them, which is quick. Run as a script, this
module is one of those compiling processes.
"""

import atexit
import gc
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache

from balancing.core import plain_python
from balancing.core.cache import lock_in, seems_cached, source_modules, writable_root
from balancing.core.jit import Arguments, Kernel, recording_calls
from balancing.core.search import Search
from balancing.core.translation import make_problem
from balancing.engine import kernel_families
from balancing.model.line import Line
from balancing.model.request import Request
from balancing.planning.plan import Plan
from balancing.planning.registry import METHODS
from balancing.planning.resolution import make_plan

ALL_FAMILIES = (*kernel_families.ENGINE_FAMILIES, *(name for name in METHODS if name != "auto"))

_MAX_PROCESSES = 4  # each takes 400 MB, and no family has more slow kernels than this
_POLL_SECONDS = 0.1
_SECONDS_TO_FINISH_LOADING = 3
_ALLOCATIONS_BETWEEN_COLLECTIONS = 500_000  # at Python's usual 700, a tenth of the compile time goes on collecting

_compilers: dict[str, list[subprocess.Popen[bytes]]] = {}  # by family, the processes that this one started for it
_loaders: list[threading.Thread] = []
_is_exiting = threading.Event()


def processors() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def families_for(plan: Plan) -> list[str]:
    """Return the families of kernels that solving this plan may call."""
    families = kernel_families.families_for(plan)
    if plan.method.name != "auto":
        families.append(plan.method.name)
    return families


def warm(families: Sequence[str] = ALL_FAMILIES) -> None:
    """Load these families, and wait for whatever has yet to be compiled."""
    plain_python.claim_first_solve()  # once kernels are loaded, no solve gains by trying without them
    compilers = [] if _are_compiled(families) else start_compiling(families)
    missing = _unloaded_kernels(families)
    while missing and not _is_exiting.is_set():
        # Once the compiling processes are gone, what they could not do is compiled here, where any failure shows.
        is_compiling = any(process.poll() is None for process in compilers)
        ready = next((kernel for kernel in missing if not is_compiling or kernel.cache_entry().is_sealed), None)
        if ready is None:
            _is_exiting.wait(_POLL_SECONDS)
        else:
            ready.load(missing.pop(ready))


def load_if_compiled(families: Sequence[str]) -> bool:
    """Load these families and return True if they are all in the cache. Otherwise return False at once."""
    if not _are_compiled(families):
        return False
    warm(families)
    return True


def load_in_background(families: Sequence[str]) -> threading.Thread:
    """Have these families compiled and loaded, and return the thread that ends when they are."""
    name = f"loader of {' '.join(families)}"
    for loader in _loaders:
        if loader.name == name and loader.is_alive():
            return loader
    loader = threading.Thread(target=warm, args=[families], name=name, daemon=True)
    loader.start()
    _loaders.append(loader)
    return loader


def compile_for_later(families: Sequence[str]) -> None:
    """Start compiling these families unless the cache seems to have them, without loading Numba in this process."""
    if not all(seems_cached(kernel.cache_name) for kernel in _unloaded_kernels(families)):
        start_compiling(families)


def start_compiling(families: Sequence[str]) -> list[subprocess.Popen[bytes]]:
    """Return the processes that compile these families, and start them unless an earlier call has.

    They end by themselves once the cache holds the families, and may outlive this process to get there.
    """
    new_families = [family for family in families if family not in _compilers]
    if new_families:
        slots = range(min(processors(), _MAX_PROCESSES))
        processes = []
        with suppress(OSError):  # where no process can be started, `warm` compiles in this one
            processes = [_start_compiler(slot, new_families) for slot in slots]
        _compilers.update(dict.fromkeys(new_families, processes))
    return [process for family in families for process in _compilers[family]]


def _start_compiler(slot: int, families: list[str]) -> subprocess.Popen[bytes]:
    """Run this module as a silent process, apart from the caller's terminal, so that Ctrl-C there does not end it."""
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(slot), *families],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    threading.Thread(target=process.wait, name="compiler's reaper", daemon=True).start()  # so that it leaves no zombie
    return process


def _are_compiled(families: Iterable[str]) -> bool:
    return all(kernel.cache_entry().is_sealed for kernel in _unloaded_kernels(families))


def _unloaded_kernels(families: Iterable[str]) -> dict[Kernel, Arguments]:
    """Return the families' kernels that this process has not loaded, each with example arguments."""
    unloaded = {}
    for family in families:
        for kernel, arguments in kernels_of(family).items():
            if not kernel.is_loaded:
                unloaded[kernel] = arguments
    return unloaded


@cache
def kernels_of(family: str) -> dict[Kernel, Arguments]:
    """Find a family's kernels by running its example as plain Python. Each comes with the arguments that it got."""
    line = Line.model_validate({"tasks": [{"id": 1, "time": 3}, {"id": 2, "time": 3}, {"id": 3, "time": 2}]})
    problem = make_problem(make_plan(line, Request(objective="smoothness", stations=2)))
    search = Search(problem, deadline=time.monotonic() + 3600, threads=1, seed=0)
    run_example = kernel_families.ENGINE_FAMILIES.get(family) or METHODS[family].load().warm
    with recording_calls() as calls:
        run_example(search)
    return calls


@atexit.register
def _stop_loaders() -> None:
    """Let the loaders finish their kernel, because Python may crash if it shuts down while one is being loaded."""
    _is_exiting.set()
    for loader in _loaders:
        loader.join(_SECONDS_TO_FINISH_LOADING)


def _compile_as_process(slot: int, families: list[str]) -> None:
    """Compile every kernel of these families that no other process has taken.

    Only one process at a time holds each slot, so that the machine runs no more compilers than it has cores, however
    many programs start them.
    """
    if hasattr(os, "nice"):
        os.nice(5)
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    with lock_in(writable_root(), f"slot-{slot}"):
        for family in families:
            kernels = kernels_of(family)
            # The slowest must start first, and a kernel that draws on more modules tends to be slower.
            for kernel in sorted(kernels, key=lambda kernel: -len(source_modules(kernel.function.__module__))):
                entry = kernel.cache_entry()
                if not entry.is_sealed:
                    with suppress(TimeoutError), entry.lock().acquire(timeout=0):  # else another process has it
                        kernel.load(kernels[kernel])


if __name__ == "__main__":
    _compile_as_process(int(sys.argv[1]), sys.argv[2:])
