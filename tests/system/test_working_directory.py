"""Every command works from a folder that holds a user's own packages, even under the names of ours."""

import subprocess
import sys
from contextlib import closing

import pytest

from tests.support.lines import QUICK
from tests.support.plant import Plant
from tests.support.servers import BIN, ROOT

COMMANDS = {
    "linebalance": ([BIN / "linebalance"], ["app", "worker", "balancing"]),
    "python -m linebalance": ([sys.executable, "-m", "linebalance"], ["app", "worker", "balancing"]),
    "python -m app": ([sys.executable, "-m", "app"], ["worker", "balancing"]),
}


def add_packages(folder, names):
    for name in names:
        (folder / name).mkdir()
        (folder / name / "__init__.py").write_text(f"raise SystemExit('the user\\'s own {name} was imported')")


@pytest.mark.parametrize("way", COMMANDS)
def test_the_commands_that_end_by_themselves(way, tmp_path):
    program, own_packages = COMMANDS[way]
    add_packages(tmp_path, own_packages)

    def run(*words):
        return subprocess.check_output([*program, *words], cwd=tmp_path, text=True)

    assert "min_stations = 5" in run("solve", ROOT / "examples" / "pump.json", "--cycle-time", "72")
    assert "up to date" in run("migrate", "--data-dir", tmp_path)


@pytest.mark.parametrize(("way", "mode"), [("python -m linebalance", "distributed"), ("python -m app", "sqlite")])
def test_the_service_and_its_workers(way, mode, tmp_path):
    program, own_packages = COMMANDS[way]
    add_packages(tmp_path, own_packages)
    with closing(Plant(mode, tmp_path)) as plant:
        for process in (plant.api, *plant.workers):
            process.command[:1] = map(str, program)
        assert plant.start().ended(plant.submit(QUICK))["status"] == "completed"
        assert "was imported" not in plant.runner.log.read_text()
