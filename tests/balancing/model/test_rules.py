from typing import get_args

import pytest

from balancing.model.rules import Restriction
from balancing.planning import rules as planning
from balancing.scoring import rules as scoring
from balancing.solving import rules as solving


@pytest.mark.parametrize("package", [scoring, planning, solving])
def test_no_package_forgets_a_rule(package):
    assert set(package.RULES) == set(get_args(Restriction))
