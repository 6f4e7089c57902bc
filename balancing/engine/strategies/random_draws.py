"""The random choices that strategies make for each run, because no one setting suits every line."""

import numpy as np


def one_of(random: np.random.Generator, *options: float) -> float:
    """Return one of the options, each equally likely. This is far quicker than `Generator.choice`."""
    return options[int(random.random() * len(options))]


def draw_magnitude(random: np.random.Generator, powers_of_ten: tuple[float, float]) -> float:
    """Return a number between these two powers of ten, with every order of magnitude equally likely."""
    return float(10 ** random.uniform(*powers_of_ten))


def draw_seed(random: np.random.Generator) -> int:
    """Return a seed for a kernel's own stream of random numbers, which counts up from it within 64 bits."""
    return int(random.integers(2**62))
