from tests.support.lines import balance_of, line_of


def test_every_broken_rule_is_listed():
    line = line_of([6, 6, 1, 1, 1], "3-1", allowed_stations={2: [2]}, together=[["3", "4"]], apart=[["1", "2"]])
    broken = balance_of(line, [1, 1, 2, 3, None], cycle_time=10, stations=2).violations
    assert [(rule.code, rule.tasks) for rule in broken] == [
        ("precedence", ["3", "1"]),
        ("allowed_stations", ["2"]),
        ("stations", ["4"]),
        ("unassigned", ["5"]),
        ("together", ["3", "4"]),
        ("apart", ["1", "2"]),
        ("cycle_time", ["1", "2"]),
    ]
