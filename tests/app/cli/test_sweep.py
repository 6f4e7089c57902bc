import json

import pytest

from tests.support.commands import run

TABLE = "id,time\nA,4\nB,4\nC,3\nD,1\n"


def test_a_sweep_of_stations_prints_a_row_for_each():
    rows = [row.split() for row in run("solve", "-", "--sweep", "stations=1-3", input=TABLE).stdout.splitlines()[2:]]
    assert [(row[0], row[3], row[-1]) for row in rows] == [
        ("1", "12", "optimal"),
        ("2", "7", "optimal"),
        ("3", "4", "optimal"),
    ]


def test_a_cycle_time_that_is_refused_does_not_end_the_sweep():
    outcome = run("solve", "-", "--sweep", "cycle_time=3.5-4:0.5,12", "--json", input=TABLE)
    rows = [
        (row["cycle_time"], row["result"] and row["result"]["value"], bool(row["errors"]))
        for row in json.loads(outcome.stdout)
    ]
    assert (outcome.exit_code, rows) == (0, [(3.5, None, True), (4, 3, False), (12, 1, False)])


@pytest.mark.parametrize(
    "sweep",
    ["seed=1-3", "stations=3-1", "stations=1-3:0", "stations=1-999", "stations=few", "cycle_time=0", "stations"],
)
def test_a_sweep_that_makes_no_sense_is_refused(sweep):
    outcome = run("solve", "-", "--sweep", sweep, input=TABLE)
    assert (outcome.exit_code, outcome.stdout, outcome.stderr.count("error:")) == (2, "", 1)
