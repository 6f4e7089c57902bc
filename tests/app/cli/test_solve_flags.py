import json
import shlex
import signal
import subprocess
from typing import get_args

import pytest

from app.cli import solve_flags
from balancing import read_line
from balancing.model.request import Objective
from balancing.planning.registry import METHODS
from tests.support.commands import run
from tests.support.lines import EQUIPPED, HARD, SIDED, line_of
from tests.support.servers import BIN, ROOT

PUMP = ROOT / "examples" / "pump.json"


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


def test_the_flags_printed_with_a_question_settle_it(tmp_path):
    (times := tmp_path / "times.csv").write_text("id,Manual time,Machine's time\nA,2,3\nB,4,1\n")
    (arcs := tmp_path / "arcs.csv").write_text("from,to\nB,A\n")
    refused = run("solve", times, arcs, "--stations", 2)
    flags = next(text for text in refused.stderr.splitlines() if "combine=sum" in text).partition(":  ")[2]
    result = json.loads(run("solve", times, arcs, "--stations", 2, "--json", *shlex.split(flags)).stdout)
    assert (refused.exit_code, result["value"], result["balance"]["stations"][0]["tasks"]) == (2, 5, ["B"])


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


@pytest.mark.slow
def test_ctrl_c_keeps_the_best_balance(tmp_path):
    (tmp_path / "hard.json").write_text(json.dumps(HARD["line"]))
    command = [BIN / "linebalance", "solve", tmp_path / "hard.json", "--stations=140", "--time-limit=3600", "--json"]
    with subprocess.Popen(
        [*command, "--objective=smoothness"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert b"best" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert json.loads(process.communicate(timeout=60)[0])["outcome"] == "feasible"


def test_the_flags_of_a_plant_are_passed_on_and_the_table_shows_them():
    flags = ["--cycle-time", 10, "--layout", "u", "--parallel", 2, "--only-long-tasks", "--max-equipment", 2]
    outcome = run("solve", "-", *flags, "--limit", "space=4", "--operators", 3, input=json.dumps(EQUIPPED))
    assert "min_operators = 3 (optimal" in outcome.stdout
    assert all(word in outcome.stdout for word in ("=ST<010>", "Operators", "Way back", "press, saw", "Uses: space"))
    assert run("solve", "-", *flags, "--limit", "space=1", input=json.dumps(EQUIPPED)).exit_code == 2


def test_a_multi_manned_station_has_a_row_per_operator_and_a_benchmark_file_suggests_its_layout():
    outcome = run("solve", "-", "--max-operators", 2, "--cycle-time", 9, input=json.dumps(SIDED))
    assert "1 @0, 2 @2" in outcome.stdout
    two_sided = "<task times>\n1 2\n2 3\n<task directions>\n1 L\n2 R\n<end>"
    balance = json.loads(run("solve", "-", "--cycle-time", 9, "--json", input=two_sided).stdout)["balance"]
    assert [operator["side"] for operator in balance["stations"][0]["schedule"]] == ["left", "right"]


def test_a_demand_gives_the_cycle_time():
    outcome = run("solve", PUMP, "--demand", 360, "--available-time", 28800, "--efficiency", 0.9, "--json")
    assert json.loads(outcome.stdout)["balance"]["cycle_time"] == 72
    assert "go together" in run("solve", PUMP, "--demand", 360).stderr


def test_a_running_line_with_no_cap_keeps_its_stations_as_on_the_page():
    outcome = run("solve", "-", "--json", input="id,time,station\nA,4,1\nB,4,1\nC,1,2\n")
    assert [json.loads(outcome.stdout)[name] for name in ("objective", "value")] == ["min_cycle_time", 5]


def test_a_move_to_an_inserted_station_says_which_number_is_todays():
    table = "id,time,predecessors,station\nA,6,,1\nB,6,A,1\nC,3,B,1\nD,9,C,2\n"
    outcome = run("solve", "-", "--objective", "rebalance", "--cycle-time", 10, "--insert-stations", input=table)
    assert "Move A: today's 1 -> 1" in outcome.stdout


def test_the_help_lists_every_objective_and_method():
    assert solve_flags.OBJECTIVES.split(", ") == list(get_args(Objective))
    assert solve_flags.METHODS.split(", ") == list(METHODS)
    text = run("solve", "--help").stdout
    assert ("equal_piles" in text, "lb_albp" in text, "<bool>" in text) == (True, True, False)
