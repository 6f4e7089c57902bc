"""What each kind of line supplies to `auto`."""

import re

import pytest

from balancing.core.kinds import kind_of
from tests.support.lines import line_of
from tests.support.problems import problem_of
from tests.support.servers import ROOT

LINE = line_of([4, 5, 6])
ROSTER = LINE | {"roster": [{"name": name} for name in "ABC"]}
PINNED_ROSTER = ROSTER | line_of([4, 5, 6], allowed_stations={1: [3]})


@pytest.mark.parametrize(
    ("line", "request_fields", "kind", "tie_breaks"),
    [
        (LINE, {"cycle_time": 9}, "single", []),
        (LINE, {"cycle_time": 9, "parallel": {"max": 2}}, "parallel", ["min_extra_stations"]),
        (LINE, {"operators": 3, "parallel": {"max": 2}}, "parallel", ["min_operators", "min_extra_stations"]),
        (ROSTER, {"cycle_time": 9, "objective": "min_stations"}, "roster", []),
        (PINNED_ROSTER, {"cycle_time": 9, "objective": "min_stations"}, "roster", ["min_operators"]),
        (LINE, {"cycle_time": 9, "layout": "two_sided"}, "multi_manned", ["min_operators"]),
        (LINE, {"operators": 2, "layout": "two_sided"}, "multi_manned", ["min_operators", "min_stations"]),
    ],
)
def test_each_request_gets_its_kind_and_its_tie_breaks(line, request_fields, kind, tie_breaks):
    problem = problem_of(line, **request_fields)
    assert (problem.kind_name, kind_of(problem).tie_breaks()) == (kind, tie_breaks)


def test_the_manual_lists_real_files_for_a_new_kind_and_no_strategy_among_them():
    section = (ROOT / "docs" / "engine.md").read_text(encoding="utf-8").partition("## Adding a kind of line")[2]
    first_cells = re.findall(r"^\|(.*?)\|", section, re.MULTILINE)
    files = re.findall(r"`(.*?)`", " ".join(first_cells))
    assert len(files) > 20
    assert [file for file in files if not (ROOT / "balancing" / file).exists() and not (ROOT / file).exists()] == []
    assert [file for file in files if "strategies" in file or file.startswith("methods")] == []
