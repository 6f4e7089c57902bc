from balancing import compare
from tests.support.lines import EQUIPPED, balance_of, line_of


def test_comparing_gives_exact_differences_and_the_moves():
    line = line_of([0.1, 0.2, 0.3])
    comparison = compare(balance_of(line, [1, 2, 2]), balance_of(line, [1, 1, 2]))
    assert comparison.metrics["max_load"].model_dump() == {"before": 0.5, "after": 0.3, "difference": -0.2}
    assert [(move.task, move.from_station, move.to_station) for move in comparison.moves] == [("2", 2, 1)]
    assert comparison.lexicographically_better == "after"


def test_changes_of_people_and_equipment_are_listed():
    before, after = (balance_of(EQUIPPED, [1, 2, 3], parallel={"max": 3}, copies={2: count}) for count in (1, 3))
    comparison = compare(before, after)
    assert [(change.station, change.operators.difference) for change in comparison.restaffed] == [(2, 2)]
    assert (comparison.metrics["operators"].after, comparison.equipment["saw"].after) == (5, 4)
