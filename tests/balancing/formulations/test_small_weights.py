import random
from itertools import compress, product

from hypothesis import given
from hypothesis import strategies as st

from balancing.formulations.small_weights import MAX_VALUES, small_weights


@given(seed=st.integers(0, 2**32), size=st.integers(1, 9), miss=st.sampled_from([-1, 0, 1]))
def test_the_same_sets_fit_even_where_sums_differ_in_their_last_digit(seed, size, miss):
    dice = random.Random(seed)
    sizes = [0, *(dice.randrange(10**digits) for digits in (2, 18, 18, 30))]
    values = [dice.choice(sizes) * dice.randint(1, 3) + dice.randint(0, 1) for _ in range(size)]
    cap = max(0, sum(value for value in values if dice.random() < 0.5) + miss)
    weights, new_cap = small_weights(values, cap, lambda: True)
    assert weights.sum() < 10**6
    for chosen in product([False, True], repeat=size):
        assert (sum(compress(values, chosen)) <= cap) == (sum(compress(weights, chosen)) <= new_cap)


def test_it_takes_as_many_values_as_it_says_and_no_more():
    values = [random.Random(number).randrange(10**20) for number in range(MAX_VALUES + 1)]
    assert small_weights(values[1:], sum(values) // 2, lambda: True)
    assert small_weights(values, sum(values) // 2, lambda: True) is None
