from tests.support.lines import line_of, solve


def test_decimals_are_exact():
    result = solve(line_of([0.1, 0.2]), cycle_time=0.3)
    assert (result.outcome, result.value) == ("optimal", 1)
    assert '"load":0.3,"idle":0,' in result.model_dump_json()


def test_times_too_fine_for_the_grid_give_a_valid_balance_and_no_false_proof():
    third = 0.3333333333333333
    result = solve(line_of([third] * 6 + [0.1234567890123456]), cycle_time=1, stations=3, time_limit=0.2)
    assert (result.outcome, result.balance.violations) == ("feasible", [])
    assert result.lower_bound <= result.value
    assert "too many digits" in result.warnings[0]
    assert solve(line_of([third] * 6 + [1e-17]), cycle_time=1, time_limit=0.2).lower_bound == 2
