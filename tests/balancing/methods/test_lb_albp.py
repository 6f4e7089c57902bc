from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from balancing.methods.lb_albp import pastor_bound
from balancing.scoring.comparison import pastor_delta
from tests.support.brute_force import check
from tests.support.lines import LINES
from tests.support.requests import cases


@pytest.mark.parametrize("kind", ["free", "restricted", "everything"])
@pytest.mark.parametrize("options", [{}, {"time_split": "h2"}, {"model": "ghm"}], ids=str)
@settings(max_examples=settings().max_examples // 4)
@given(data=st.data())
def test_each_model_proves_the_optimum(options, kind, data):
    check(*data.draw(cases(LINES[kind], "lexicographic", method="lb_albp", options=options)))


def test_pastors_delta_and_bound():
    assert pastor_delta([50, 48, 46, 44], [50, 47, 46, 45]) == Fraction(100**3 - 100, 50 * 100**3)
    assert round(float(pastor_delta([50, 48, 46, 44], [50, 47, 46, 45])), 2) == 0.02
    assert pastor_bound([26, *[10] * 9, 6], stations=6) == [26, 20, 19, 19, 19, 19]
