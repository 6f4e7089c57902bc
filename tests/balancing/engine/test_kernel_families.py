from balancing.core import jit
from balancing.planning.registry import METHODS
from balancing.solving.compilation import warm
from tests.support.lines import random_line, solve


def test_warming_compiles_all_that_solving_needs():
    """A second signature would be compiled on a job's clock."""
    warm()
    for method in METHODS:
        solve(random_line(70), method=method, stations=12, time_limit=0.1)
    assert len(jit.kernels) > 10
    assert [kernel.function for kernel in jit.kernels if len(kernel.compiled.signatures) != 1] == []
