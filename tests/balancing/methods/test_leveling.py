from hypothesis import given
from hypothesis import strategies as st

from tests.support.brute_force import every_balance
from tests.support.lines import codes_of, line_of, random_line, small_lines, solve


def loads(result):
    return [station.load for station in result.balance.stations]


def test_rpw_takes_the_heaviest_positional_weight_that_fits():
    result = solve(line_of([5, 1, 6, 4], "2-3"), method="rpw", cycle_time=10)
    assert [station.tasks for station in result.balance.stations] == [["2", "3"], ["1", "4"]]


def test_hoffmann_fills_a_station_fully_unless_theta_accepts_less():
    line = line_of([6, 3, 5, 5, 7])
    assert loads(solve(line, method="hoffmann", cycle_time=10))[0] == 10
    assert loads(solve(line, method="hoffmann", cycle_time=10, options={"theta": 1}))[0] == 9


@given(line=small_lines(6), data=st.data())
def test_leveling_never_worsens_its_start(line, data):
    start, before, _ = data.draw(st.sampled_from(list(every_balance(line, {}, 3))))
    result = solve(line, method="leveling", start=start, stations=3)
    assert result.value <= float(sum(abs(3 * load - sum(before)) for load in before) / 9)
    assert result.balance.metrics.max_load <= float(max(before))


def test_leveling_exchanges_where_no_transfer_helps():
    start = {"1": 1, "2": 1, "3": 2, "4": 2}
    assert loads(solve(line_of([6, 6, 4, 4]), method="leveling", start=start)) == [10, 10]


def test_leveling_refuses_a_start_that_breaks_a_rule():
    start = {"1": 2, "2": 1}
    assert codes_of(solve, line_of([1, 1], "1-2"), method="leveling", start=start) == ["infeasible_start"]


@given(line=small_lines(6, mixed=True, restricted=False), method=st.sampled_from(["auto", "epal"]))
def test_no_balance_of_a_pareto_set_dominates_another(line, method):
    options = {"generations": 5} if method == "epal" else {}
    result = solve(line, objective="mixed_model", stations=3, method=method, options=options, time_limit=0.03)
    front = sorted(
        (one.metrics.balance_index, one.metrics.model_spread) for one in [result.balance, *result.alternatives]
    )
    assert [spread for _, spread in front] == sorted({spread for _, spread in front}, reverse=True)
    assert len({index for index, _ in front}) == len(front)


def test_epal_keeps_to_groups_on_a_longer_line():
    line = random_line(40) | {"together": [["10", "11"]], "apart": [["1", "2"], ["38", "39", "40"]]}
    at = solve(line, method="epal", stations=8, options={"generations": 30}).balance.assignment
    assert at["10"] == at["11"]
    assert at["1"] != at["2"]
    assert len({at["38"], at["39"], at["40"]}) == 3
