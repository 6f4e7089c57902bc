from tests.support.lines import line_of, solve


def test_a_group_takes_in_the_tasks_between_its_members():
    result = solve(line_of([2, 2, 2, 6], "1-2 2-3", together=[["1", "3"]]), stations=4)
    assert ["1", "2", "3"] in [station.tasks for station in result.balance.stations]
