"""A process with no compiler at hand, and caches that are empty, damaged or closed to writing."""

import json
import os
import shutil
import subprocess
import sys
import threading

import pytest

from balancing.core import cache, jit
from balancing.engine.heuristics.greedy import fit_to_windows
from balancing.solving import compilation
from balancing.solving import solve as solving
from tests.support.lines import HARD, IMAT, line_of, solve
from tests.support.plant import running
from tests.support.servers import BIN, ROOT, Process, until

LOAD = """
import balancing
from balancing.solving.compilation import warm
warm(["auto"])
from balancing.engine.heuristics.greedy import fit_to_windows as kernel
line = balancing.parse_line({"tasks": [{"id": 1, "time": 2}]})
print(balancing.solve(line, balancing.Request(stations=1)).outcome, len(kernel.compiled.stats.cache_hits))
"""


@pytest.fixture
def copied(tmp_path):
    """A full cache, and the folder of one small kernel in it."""
    compilation.warm()
    folder = cache.Entry.of(fit_to_windows.function).folder
    for kernel in jit.kernels:
        kept = cache.Entry.of(kernel.function).folder
        shutil.copytree(kept, tmp_path / "cache" / kept.relative_to(kept.parents[1]))
    return tmp_path / "cache", tmp_path / "cache" / folder.relative_to(folder.parents[1])


def load(root, prelude="", **environment):
    environment = os.environ | {"LINEBALANCE_CACHE_DIR": str(root)} | environment
    return subprocess.check_output([sys.executable, "-c", prelude + LOAD], env=environment, text=True).split()


@pytest.mark.parametrize(
    ("pattern", "damage"), [("*.nbi", lambda _: b""), ("*.nbc", lambda code: code[:900] + bytes(900) + code[1800:])]
)
def test_a_damaged_cache_heals_itself(copied, pattern, damage):
    root, folder = copied
    (file,) = folder.glob(pattern)
    file.write_bytes(damage(file.read_bytes()))
    assert not cache.Entry(folder).is_sealed
    assert load(root)[0] == "optimal"
    assert cache.Entry(folder).is_sealed


def test_a_full_cache_is_used_though_it_is_read_only(copied, tmp_path):
    """Simulated, since the tests may run as root."""
    closed = "from balancing.core import cache; cache._can_write = lambda _: False"
    (spare := tmp_path / "spare").mkdir()
    assert load(copied[0], closed, TMPDIR=str(spare)) == ["optimal", "1"]
    assert list(spare.iterdir()) == []


@pytest.fixture
def never_compiled(tmp_path, monkeypatch):
    """An empty cache whose seats are all taken, so that the compiling processes wait."""
    monkeypatch.setenv("LINEBALANCE_CACHE_DIR", str(tmp_path / "cache"))
    operator_slots = [cache.lock_in(tmp_path / "cache", f"seat-{seat}") for seat in range(compilation.processors())]
    for seat in operator_slots:
        seat.acquire()
    yield
    for seat in operator_slots:
        seat.release()
    assert list((tmp_path / "cache").rglob("seal")) == []


def test_the_service_answers_before_anything_is_compiled(never_compiled, tmp_path):
    with running("sqlite", tmp_path) as plant:
        small = plant.ended(plant.submit({"line": IMAT, "stations": 4}))["result"]
        assert (small["outcome"], small["value"], small["warnings"]) == ("optimal", 86, [])
        hard = plant.ended(plant.submit(HARD | {"time_limit": 3}))["result"]
        assert (hard["outcome"], ["being compiled" in warning for warning in hard["warnings"]]) == ("feasible", [True])


def test_the_command_line_answers_before_anything_is_compiled_and_starts_the_compiler(never_compiled, tmp_path):
    command = Process(
        [BIN / "linebalance", "solve", ROOT / "examples/pump.json", "--cycle-time=72", "--json"], tmp_path
    )
    try:
        assert command.start().popen.wait(90) == 0
        assert json.loads("{" + command.log.read_text().partition("{")[2])["outcome"] == "optimal"
        assert until(command.family)
    finally:
        command.close()


def test_a_search_that_plain_python_cannot_begin_waits_for_the_compiler(monkeypatch):
    def run(search, _):
        jit.Kernel.plain_calls += not is_compiled.is_set()
        if is_compiled.is_set():
            search.offer(search.problem.network.time * 0)

    is_compiled = threading.Event()
    monkeypatch.setattr("balancing.methods.auto.run", run)
    monkeypatch.setattr(solving, "wait_for_compiler", lambda _: is_compiled.set() or True)
    result = solve(line_of([1]), stations=1)
    assert (result.outcome, result.warnings) == ("optimal", [])
