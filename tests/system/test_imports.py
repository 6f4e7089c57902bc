"""Slow libraries are loaded where they are used, and nowhere else."""

import subprocess
import sys

import pytest

SLOW = {"numba", "highspy", "ortools", "jinja2", "xlsxwriter"}
LINE = "import balancing as b; line = b.parse_line({'tasks': [{'id': 1, 'time': 2, 'current_station': 1}]}); "


@pytest.mark.parametrize(
    ("code", "loaded"),
    [
        ("import app.cli, app.serve", []),
        (LINE + "b.export(line, b.evaluate(line), 'csv')", []),
        (LINE + "b.export(line, b.evaluate(line), 'xlsx')", ["xlsxwriter"]),
        (LINE + "b.export(line, b.evaluate(line), 'svg')", ["jinja2"]),
        (LINE + "b.solve(line, b.Request(stations=1))", []),
        (LINE + "b.solve(line, b.Request(stations=1)); b.solve(line, b.Request(stations=2))", ["numba"]),
        ("from app.cli import cli; import sys; assert not {'balancing', 'structlog'} & sys.modules.keys()", []),
    ],
)
def test_only_what_is_used_is_loaded(code, loaded):
    script = f"{code}; import sys; print(*sorted({SLOW} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == loaded
