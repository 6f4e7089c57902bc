import random
from fractions import Fraction
from itertools import permutations

from hypothesis import given
from hypothesis import strategies as st

from tests.support.lines import CREW, EQUIPPED, balance_of, line_of


def test_copies_are_the_fewest_that_keep_to_the_cycle_time():
    balance = balance_of(line_of([3, 20, 7]), [1, 2, 1], cycle_time=10, parallel={"max": 3})
    assert [(station.operators, station.load, station.cycle, station.idle) for station in balance.stations] == [
        (1, 10, 10, 0),
        (2, 20, 10, 0),
    ]
    assert (balance.metrics.operators, balance.metrics.efficiency, balance.violations) == (3, 1, [])


def test_without_a_cycle_time_spare_operators_go_to_the_longest_cycle():
    balance = balance_of(line_of([4, 9, 2]), [1, 2, 3], operators=6, parallel={"max": 3})
    assert [station.operators for station in balance.stations] == [2, 3, 1]


def test_legs_and_people_are_chosen_to_break_no_rule():
    balance = balance_of(EQUIPPED | {"roster": CREW}, [1, 2, 1], layout="u")
    assert [(station.operator, station.load, station.return_tasks) for station in balance.stations] == [
        ("<B>", 9, ["3"]),
        ("A", 10, []),
    ]
    assert balance.violations == []


@given(st.lists(st.lists(st.integers(1, 9), min_size=4, max_size=4), min_size=4, max_size=5))
def test_people_stand_where_the_longest_cycle_is_shortest(times):
    roster = [{"name": f"P{index}", "times": dict(zip("1234", row, strict=True))} for index, row in enumerate(times)]

    def longest_cycle(rows):
        return max(row[task] for task, row in enumerate(rows))

    best = min(map(longest_cycle, permutations(times, 4)))
    assert balance_of(line_of([1] * 4, roster=roster), [1, 2, 3, 4]).metrics.max_load == best


@given(st.integers(0, 2**32))
def test_people_are_able_first_then_within_the_cycle_time_and_then_quick(seed):
    rng = random.Random(seed)
    times = [rng.randint(1, 9) for _ in range(6)]
    stations = [1, 1, 2, 3, 3, 4]
    roster = []
    for number in range(5):
        cannot = [str(task) for task in range(1, 7) if number and rng.random() < 0.3]
        own = {str(task): rng.randint(1, 9) for task in range(1, 7) if str(task) not in cannot and rng.random() < 0.2}
        roster.append({"name": f"P{number}", "pace": rng.choice([0.5, 1, 1.25]), "times": own, "cannot": cannot})

    def badness(person, station):
        tasks = [str(task) for task, assigned in enumerate(stations, start=1) if assigned == station]
        load = sum(person["times"].get(task, times[int(task) - 1] / Fraction(person["pace"])) for task in tasks)
        return any(task in person["cannot"] for task in tasks), load > 12, load

    def worst_of(people):
        return max(badness(person, station) for station, person in enumerate(people, start=1))

    balance = balance_of(line_of(times, roster=roster), stations, cycle_time=12)
    chosen = [roster[int(station.operator[1:])] for station in balance.stations]
    assert worst_of(chosen) == min(map(worst_of, permutations(roster, 4)))


def test_the_quicker_person_is_chosen_even_by_the_last_digit():
    roster = [{"name": "slower", "times": {"1": 3.0000000000000004}}, {"name": "quicker", "pace": 0.7}]
    (station,) = balance_of(line_of([2.1], roster=roster), [1]).stations
    assert (station.operator, station.load) == ("quicker", 3)
