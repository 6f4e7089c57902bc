"""A new installation answers before anything is compiled."""

import json
import sys

import pytest

from balancing.core import cache
from balancing.solving import compilation
from tests.support.lines import HARD, IMAT
from tests.support.plant import running
from tests.support.servers import BIN, ROOT, Process, until

PUMP = ROOT / "examples/pump.json"
LIBRARY_EXAMPLE = f"""
import pathlib, balancing
line = balancing.read_line(pathlib.Path({str(PUMP)!r}).read_bytes()).line
print(balancing.solve(line, balancing.Request(cycle_time=72)).model_dump_json())
"""


@pytest.fixture
def never_compiled(tmp_path, monkeypatch):
    """An empty cache whose slots are all taken, so that the compiling processes wait."""
    monkeypatch.setenv("LINEBALANCE_CACHE_DIR", str(tmp_path / "cache"))
    slots = [cache.lock_in(tmp_path / "cache", f"slot-{slot}") for slot in range(compilation.processors())]
    for slot in slots:
        slot.acquire()
    yield
    for slot in slots:
        slot.release()
    assert list((tmp_path / "cache").rglob("seal")) == []


def test_the_service_answers(never_compiled, tmp_path):
    with running("sqlite", tmp_path) as plant:
        small = plant.ended(plant.submit({"line": IMAT, "stations": 4}))["result"]
        assert (small["outcome"], small["value"], small["warnings"]) == ("optimal", 86, [])
        hard = plant.ended(plant.submit(HARD | {"time_limit": 3}))["result"]
        assert (hard["outcome"], ["being compiled" in warning for warning in hard["warnings"]]) == ("feasible", [True])


@pytest.mark.parametrize(
    "words",
    [[BIN / "linebalance", "solve", PUMP, "--cycle-time=72", "--json"], [sys.executable, "-c", LIBRARY_EXAMPLE]],
    ids=["command line", "library"],
)
def test_a_small_line_is_proved_and_the_compiler_is_started(never_compiled, tmp_path, words):
    command = Process(words, tmp_path)
    try:
        assert command.start().popen.wait(90) == 0
        assert json.loads("{" + command.log.read_text().partition("{")[2])["outcome"] == "optimal"
        assert until(command.family)
    finally:
        command.close()
