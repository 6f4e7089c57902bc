"""A kernel that is missing from a request's families, or gets other types, would be compiled on the job's clock."""

import pytest

from balancing import Request, parse_line
from balancing.core import jit
from balancing.planning.registry import METHODS
from balancing.planning.resolution import make_plan
from balancing.solving.compilation import ALL_FAMILIES, families_for, kernels_of
from tests.support.kernels import only_kernels_of_its_families
from tests.support.lines import line_of, random_line, solve


def test_every_kernel_is_in_a_family():
    in_families = {kernel for family in ALL_FAMILIES for kernel in kernels_of(family)}
    assert len(in_families) > 20
    assert in_families == set(jit.kernels)


@pytest.mark.parametrize("method", METHODS)
def test_each_method_calls_only_its_families_and_with_the_types_of_their_examples(method):
    request = {"method": method, "stations": 12, "time_limit": 0.1}
    with only_kernels_of_its_families(random_line(70), request):
        solve(random_line(70), **request)


@pytest.mark.parametrize(
    "request_fields",
    [
        {"cycle_time": 10, "stations": 3, "max_moves": 0},
        {"cycle_time": 10, "stations": 2, "objective": "rebalance"},
        {"cycle_time": 10, "stations": 2, "objective": "min_stations", "method": "milp"},
        {"cycle_time": 10, "operators": 2, "parallel": {"max": 2}, "max_moves": 0},
    ],
)
def test_the_search_for_remedies_needs_no_other_family(request_fields):
    line = line_of([6, 6, 6], "1-2 2-3", current_station={1: 1, 2: 2, 3: 2})
    with only_kernels_of_its_families(line, request_fields):
        result = solve(line, **request_fields)
    assert result.outcome == "infeasible"


@pytest.mark.parametrize(
    ("request_fields", "families"),
    [
        ({"cycle_time": 9}, ["plain"]),
        ({"cycle_time": 9, "layout": "u"}, ["plain"]),
        ({"cycle_time": 9, "objective": "rebalance"}, ["plain", "rebalancing"]),
        ({"cycle_time": 9, "parallel": {"max": 2}}, ["plain", "staffing_options"]),
        ({"cycle_time": 9, "layout": "two_sided"}, ["plain", "multi_manned"]),
        ({"cycle_time": 9, "method": "hoffmann"}, ["plain", "hoffmann"]),
    ],
)
def test_a_request_loads_only_what_it_needs(request_fields, families):
    line = parse_line(line_of([4, 5], current_station={1: 1, 2: 2}))
    assert families_for(make_plan(line, Request(**request_fields))) == families
