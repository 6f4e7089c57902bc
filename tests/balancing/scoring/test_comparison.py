from balancing import compare
from tests.support.lines import balance_of, line_of


def test_comparing_gives_exact_differences_and_the_moves():
    line = line_of([0.1, 0.2, 0.3])
    comparison = compare(balance_of(line, [1, 2, 2]), balance_of(line, [1, 1, 2]))
    assert comparison.metrics["max_load"].model_dump() == {"before": 0.5, "after": 0.3, "difference": -0.2}
    assert [(move.task, move.from_station, move.to_station) for move in comparison.moves] == [("2", 2, 1)]
    assert comparison.lexicographically_better == "after"
