import json
import signal
import socket
import subprocess

import pytest
from typer.testing import CliRunner

from app.cli import cli
from balancing import read_line
from tests.support.lines import HARD, line_of
from tests.support.servers import BIN, ROOT

PUMP = ROOT / "examples" / "pump.json"


@pytest.fixture(autouse=True)
def keep_logging(monkeypatch):
    monkeypatch.setattr("app.cli.services.configure_logging", lambda _: None)


def run(*words, **options):
    return CliRunner().invoke(cli, [str(word) for word in words], **options)


def test_solve_prints_a_station_table():
    outcome = run("solve", PUMP, "--cycle-time", 72)
    assert outcome.exit_code == 0
    assert "OP10, OP20" in outcome.stdout
    assert "min_stations = 5 (optimal" in outcome.stdout


def test_json_goes_alone_to_stdout_and_the_file_suggests_the_cycle_time():
    outcome = run("solve", ROOT / "examples" / "e-bike.csv", "--json")
    assert json.loads(outcome.stdout)["balance"]["cycle_time"] == 160
    assert "Read 25 tasks" in outcome.stderr


def test_method_options_reading_options_and_ranges_are_passed_on():
    table = "code;a;b\nx;4;1\ny;4;1\n"
    outcome = run("solve", "-", "--read", "time_column=a", "--stations", "1-3", "--json", input=table)
    assert json.loads(outcome.stdout)["value"] == 8
    outcome = run("solve", PUMP, "--stations", 5, "--method", "probabilistic", "--option", 'rules=["X"]')
    assert (outcome.exit_code, "rules.0 must be" in outcome.stderr) == (2, True)


def test_out_writes_the_kind_that_its_name_says(tmp_path):
    assert run("solve", PUMP, "--stations", 5, "--out", tmp_path / "plan.xlsx").exit_code == 0
    assert set(read_line((tmp_path / "plan.xlsx").read_bytes()).line.current_stations().values()) == {1, 2, 3, 4, 5}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["missing.csv"], "No such file"),
        ([PUMP], "give cycle_time"),
        ([PUMP, "--cycle-time", 30], "task OP120 takes 38"),
        ([PUMP, "--stations", 5, "--out", "plan.pdf"], "--out must"),
        ([PUMP, "--stations", 5, "--out", PUMP], "overwrite"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(words, cause):
    outcome = run("solve", *words)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert cause in outcome.stderr


def test_no_balance_exits_with_1():
    assert run("solve", "-", "--cycle-time", 10, "--stations", 2, input=json.dumps(line_of([6, 6, 6]))).exit_code == 1


def test_users_text_does_not_steer_the_terminal():
    line = {"tasks": [{"id": "[red]\x1b[2J:smile:", "time": 1}]}
    assert "[red] [2J:smile:" in run("solve", "-", "--stations", 1, input=json.dumps(line)).stdout


def test_ctrl_c_keeps_the_best_balance(tmp_path):
    (tmp_path / "hard.json").write_text(json.dumps(HARD["line"]))
    command = [BIN / "linebalance", "solve", tmp_path / "hard.json", "--stations=140", "--time-limit=3600", "--json"]
    with subprocess.Popen(
        [*command, "--objective=smoothness"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert b"best" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert json.loads(process.communicate(timeout=60)[0])["outcome"] == "feasible"


def test_without_keys_it_will_not_listen_beyond_loopback(monkeypatch):
    monkeypatch.setattr("app.serve._listen", lambda *_: pytest.fail("it listened"))
    outcome = run("serve", "--host", "0.0.0.0")
    assert (outcome.exit_code, "LINEBALANCE_API_KEYS" in outcome.stderr) == (2, True)


def test_a_port_in_use_and_bad_settings_are_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "cannot listen" in run("serve", "--port", taken.getsockname()[1], "--data-dir", tmp_path).stderr
    assert "LINEBALANCE_LEASE_SECONDS" in run("migrate", env={"LINEBALANCE_LEASE_SECONDS": "soon"}).stderr
    outcome = run("migrate", env={"LINEBALANCE_DATABASE_URL": "mysql://user:secret@db/x"})
    assert ("postgresql://" in outcome.stderr, "secret" in outcome.stderr) == (True, False)
    assert "LINEBALANCE_BROKER_URL" in run("worker").stderr


def test_migrations_that_start_together_take_turns(tmp_path):
    processes = [subprocess.Popen([BIN / "linebalance", "migrate", "--data-dir", tmp_path]) for _ in range(3)]
    assert [process.wait() for process in processes] == [0, 0, 0]
    assert run("check", "--data-dir", tmp_path).exit_code == 0
