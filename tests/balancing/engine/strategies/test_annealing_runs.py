from balancing.engine.strategies.annealing_runs import RunLength, affordable_steps, anneal_until_fruitless
from tests.support.lines import IMAT
from tests.support.problems import problem_of, search_of


def test_runs_get_longer_up_to_their_limit():
    length = RunLength(tasks=10, first_per_task=100, max_per_task=500, growth=2)
    steps = []
    for _ in range(5):
        steps.append(length.steps)
        length.lengthen()
    assert steps == [1000, 2000, 4000, 5000, 5000]


def test_a_run_is_shortened_to_the_time_left_but_never_to_nothing():
    assert [affordable_steps(10**6, 10**5, seconds) for seconds in (60, 2, 0)] == [10**6, 201_000, 1000]


def test_a_series_of_runs_ends_after_six_fruitless_ones_in_a_row():
    steps = []

    def run(length):
        steps.append(length)
        return len(steps) == 3

    anneal_until_fruitless(search_of(problem_of(IMAT, stations=4)), run, first_steps=1, growth=2)
    assert steps == [2**power for power in range(9)]
