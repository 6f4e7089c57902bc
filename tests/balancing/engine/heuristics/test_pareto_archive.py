from hypothesis import given
from hypothesis import strategies as st

from tests.support.lines import small_lines, solve


@given(line=small_lines(6, mixed=True, restricted=False), method=st.sampled_from(["auto", "epal"]))
def test_no_balance_of_a_pareto_set_dominates_another(line, method):
    options = {"generations": 5} if method == "epal" else {}
    result = solve(line, objective="mixed_model", stations=3, method=method, options=options, time_limit=0.03)
    front = sorted(
        (one.metrics.balance_index, one.metrics.model_spread) for one in [result.balance, *result.alternatives]
    )
    assert [spread for _, spread in front] == sorted({spread for _, spread in front}, reverse=True)
    assert len({index for index, _ in front}) == len(front)
