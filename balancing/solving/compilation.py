"""Getting the kernels compiled: on all cores, and in the background where nobody should wait for it.

Run as a script, this module is one of the compiling processes.
"""

import atexit
import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from typing import Any

from balancing.core import jit
from balancing.core.cache import Entry, lock_in, writable_root
from balancing.core.search import Search
from balancing.core.translation import make_problem
from balancing.model.line import Line
from balancing.model.request import Request
from balancing.planning.registry import METHODS
from balancing.planning.resolution import make_plan

_MOST_PROCESSES = 4  # each takes 400 MB, and the beam alone takes as long as all the rest
_LOOK_SECONDS = 0.1
_SECONDS_TO_LEAVE = 3
_is_leaving = threading.Event()
_loaders: list[threading.Thread] = []


def processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def warm(methods: Iterable[str] = METHODS) -> None:
    """Load these methods, and wait for whatever has yet to be compiled."""
    methods = list(methods)
    is_cached = _are_cached(pair for pair in _kernels(methods) if pair[0].compiled is None)
    processes = [] if is_cached else start_compiling(methods)
    missing = [(kernel, arguments) for kernel, arguments in _kernels(methods) if kernel.compiled is None]
    while missing and not _is_leaving.is_set():
        is_compiling = any(process.poll() is None for process in processes)
        # What those processes could not do is compiled here, where any failure shows.
        ready = [pair for pair in missing if not is_compiling or _are_cached([pair])]
        for kernel, arguments in ready[:1]:
            kernel.load(arguments)
        missing = [(kernel, arguments) for kernel, arguments in missing if kernel.compiled is None]
        _is_leaving.wait(0 if ready else _LOOK_SECONDS)


def warm_soon(methods: Iterable[str] = METHODS) -> bool:
    """Load these methods if they are compiled, and return True. If not, their kernels run as plain Python for now."""
    methods = list(methods)
    if _are_cached(_kernels(methods)):
        warm(methods)
        return True

    def load() -> None:
        try:
            warm(methods)
            jit.is_impatient.clear()
        except Exception:
            logging.getLogger("balancing").exception("the solvers cannot be compiled, so they stay slow")

    jit.is_impatient.set()
    _loaders.append(threading.Thread(target=load, name="loader", daemon=True))
    _loaders[-1].start()
    return False


def wait_for_compiler(stop: threading.Event) -> bool:
    """True once the kernels that were run as plain Python are all loaded."""
    while any(loader.is_alive() for loader in _loaders) and not stop.wait(_LOOK_SECONDS):
        pass
    return not (stop.is_set() or jit.is_interpreting())


def start_compiling(methods: Iterable[str]) -> list[subprocess.Popen[bytes]]:
    """The processes end by themselves once the cache is full, and may outlive this one to get there."""
    command = [sys.executable, "-P", "-m", __name__]
    quiet: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    apart = {"start_new_session": True, "creationflags": getattr(subprocess, "CREATE_NO_WINDOW", 0)}
    options: dict[str, Any] = quiet | apart | {"env": os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}}
    try:
        operator_slots = range(min(processors(), _MOST_PROCESSES))
        return [subprocess.Popen([*command, str(seat), *methods], **options) for seat in operator_slots]
    except OSError:
        return []


def _kernels(methods: Iterable[str]) -> Iterator[tuple[jit.Kernel, tuple[Any, ...]]]:
    return (pair for method in dict.fromkeys(["auto", *methods]) for pair in _examples(method).items())


@cache
def _examples(method: str) -> dict[jit.Kernel, tuple[Any, ...]]:
    """Each kernel of a method, with arguments of the types that it will get."""
    line = Line.model_validate({"tasks": [{"id": task, "time": time} for task, time in enumerate((3, 3, 2))]})
    problem = make_problem(make_plan(line, Request(objective="smoothness", stations=2)))
    with jit.recording() as examples:
        METHODS[method].load().warm(Search(problem, time.monotonic() + 3600, threads=1, seed=0))
    return examples


def _are_cached(kernels: Iterable[tuple[jit.Kernel, object]]) -> bool:
    return all(Entry.of(kernel.function).is_sealed for kernel, _ in kernels)


@atexit.register
def _leave() -> None:
    """The interpreter may crash if it shuts down while a kernel is being loaded."""
    _is_leaving.set()
    for loader in _loaders:
        loader.join(_SECONDS_TO_LEAVE)


def _compile(seat: int, methods: list[str]) -> None:
    """One process to a seat, however many callers start them. The first seat begins with the slowest kernel."""
    if hasattr(os, "nice"):
        os.nice(5)
    with lock_in(writable_root(), f"seat-{seat}"):
        for method in dict.fromkeys(["auto", *methods]):
            examples = _examples(method)
            for kernel in sorted(examples, key=lambda kernel: (".beam." in kernel.__module__) == bool(seat)):
                if not (entry := Entry.of(kernel.function)).is_sealed:
                    with suppress(TimeoutError), entry.lock().acquire(timeout=0):  # else another seat has it
                        kernel.load(examples[kernel])


if __name__ == "__main__":
    _compile(int(sys.argv[1]), sys.argv[2:])
