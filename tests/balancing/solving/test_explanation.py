from tests.support.lines import line_of, solve


def test_infeasibility_names_the_conflict_and_what_would_work():
    line = line_of([4, 4, 4, 1, 1], "1-2 2-3", allowed_stations={3: [1], 5: [2]}, apart=[["4", "5"]])
    result = solve(line, cycle_time=10, stations=2)
    assert result.outcome == "infeasible"
    assert [(one.kind, one.tasks) for one in result.conflicts] == [("allowed_stations", ["3"])]
    assert (result.remedies.cycle_time, result.remedies.stations) == (13, None)


def test_infeasibility_without_restrictions_names_both_remedies():
    result = solve(line_of([6, 6, 6]), cycle_time=10, stations=2)
    assert (result.outcome, result.conflicts) == ("infeasible", [])
    assert (result.remedies.cycle_time, result.remedies.stations) == (12, 3)
