"""Combinations of rules, staffing, layout and objective, on lines that are long enough for every search strategy.

The benchmark suite `combinations` runs the same checks on further seeds.
"""

import pytest

from balancing.core import multi_manned_bounds
from tests.support.cross_checks import cross_check
from tests.support.planted_lines import KINDS_OF_LINE, RULES, planted_case

TIME_LIMIT = 0.15
KINDS = {"-".join(kind): kind for kind in KINDS_OF_LINE}


@pytest.mark.parametrize("seed", range(16))
def test_no_claim_is_refuted_on_a_random_combination(seed):
    cross_check(planted_case(seed, kind=KINDS_OF_LINE[seed % len(KINDS_OF_LINE)]), seed, TIME_LIMIT)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("kind", ["u-single", "two_sided-multi_manned"])
def test_no_claim_is_refuted_under_one_rule(kind, rule):
    seed = 100 + RULES.index(rule)
    cross_check(planted_case(seed, KINDS[kind], rules=[rule]), seed, TIME_LIMIT)


def test_the_checks_notice_a_false_proof(monkeypatch):
    monkeypatch.setattr(multi_manned_bounds, "min_stations_and_operators", lambda *_: None)
    case = planted_case(0, KINDS["straight-multi_manned"], rules=[])
    with pytest.raises(AssertionError, match="infeasible, though it has a balance"):
        cross_check(case, 0, TIME_LIMIT)
