"""What differs on Windows, simulated: each process starts with the difference put into it."""

import json
import os
import signal
import subprocess

from tests.support.lines import HARD, QUICK
from tests.support.plant import running
from tests.support.servers import BIN, until


def test_the_page_is_served_rightly_whatever_the_registry_says_and_ctrl_c_spares_the_workers(tmp_path):
    wrong_registry = "import mimetypes; mimetypes.add_type('text/plain', '.js')"
    with running("sqlite", tmp_path, startup_code=wrong_registry) as plant:
        for path in ("/static/main.js", "/static/docs/swagger-ui-bundle.js"):
            assert plant.client.get(path).headers["Content-Type"].startswith("text/javascript")
        plant.with_balance(plant.submit(HARD | {"time_limit": 3600}))
        plant.api.signal_all(signal.SIGINT)  # a console sends it to every process
        until(lambda: not plant.api.is_running and not plant.api.family())
        assert plant.sql("SELECT status, crashes FROM jobs") == [("queued", 0)]
        assert "Traceback" not in plant.api.log.read_text()


def test_a_celery_worker_runs_and_hands_back_without_user_signals(tmp_path):
    no_user_signals = "import signal; del signal.SIGUSR1, signal.SIGUSR2"
    with running("distributed", tmp_path, startup_code=no_user_signals) as plant:
        assert plant.ended(plant.submit(QUICK))["status"] == "completed"
        job = plant.with_balance(plant.submit(HARD | {"time_limit": 3600}))
        assert plant.runner.stop() == 0
        assert plant.job(job["id"])["status"] == "queued"


def test_any_name_can_be_redirected_under_a_western_code_page():
    line = json.dumps({"tasks": [{"id": "Montaż", "time": 1}]}).encode()
    options = {"input": line, "env": os.environ | {"PYTHONIOENCODING": "cp1252"}}
    command = [BIN / "linebalance", "solve", "-", "--stations", "1"]
    assert "Montaż" in subprocess.check_output(command, **options).decode()
    result = json.loads(subprocess.check_output([*command, "--json"], **options).decode("cp1252"))
    assert result["balance"]["stations"][0]["tasks"] == ["Montaż"]
