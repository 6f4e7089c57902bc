"""Rekiek's equal piles: a grouping genetic algorithm that evens out the loads of a fixed number of stations.

Each individual is a balance. It is built by the *boundary stones* (`boundary_stones.py`), from nothing or from whole
stations of two parents (`generation.py`), and improved by the *wheels* (`wheels.py`). An individual may break the
capacity or a rule, and its *breach* says by how much. Those without a breach feed a Pareto archive, under two criteria:
the *imbalance* of the loads, and for `mixed_model` also the *spread* between the models' times. Each generation
replaces the worse half of the population.
"""

import numpy as np

from balancing.core.problem import Ints
from balancing.core.promethee import net_flows
from balancing.core.search import Search
from balancing.engine.heuristics.pareto_archive import ParetoArchive
from balancing.engine.prepared import PreparedLine
from balancing.methods.epal.boundary_stones import LabelledLine, boundary_stones, task_labels
from balancing.methods.epal.generation import IMBALANCE, Population, breed
from balancing.planning.options import EpalOptions

_STREAM_STARTS = 2**62  # the kernels' random numbers come from a counter, which starts below this


def run(search: Search, options: EpalOptions) -> None:
    """Breed a first population and then `generations` more, and offer the search the best balance after each."""
    problem = search.problem
    prepared = PreparedLine(problem)
    caps = problem.caps
    query = prepared.make_query(caps)
    if query is None:  # the bounds show that no balance meets the caps
        search.prove_infeasible()
        return
    label = task_labels(problem.network, prepared.closure)
    line = LabelledLine(
        label=label,
        distinct_labels=np.unique(label),
        stones=boundary_stones(label, problem.stations),
        earliest=query.earliest,
        latest=query.latest,
    )
    population = Population.empty(options.population, problem.size)
    archive = ParetoArchive.empty(problem)
    stream = np.random.default_rng(search.seed).integers(_STREAM_STARTS, size=1)
    ranking = np.arange(options.population)
    survivors = 0
    if problem.counts_moves:
        # Under a cap on moves, only balances near the current one are feasible, so the population starts with one.
        population.station[0] = search.best.station if search.best else prepared.near_current_stations(query)
        survivors = 1

    for generation in range(options.generations + 1):
        has_parents = generation > 0
        breed(
            problem.network,
            caps,
            line,
            problem.model_offset,
            population,
            ranking,
            survivors,
            has_parents,
            stream,
            archive,
            search.halt,
        )
        _offer_archive(search, archive)
        if not search.is_running:
            return
        ranking = _rank_individuals(population, options, is_mixed_model=problem.objective == "mixed_model")
        survivors = options.population // 2


def warm(search: Search) -> None:
    """Call the method's kernel on a tiny problem, so that it can be compiled ahead of a real one."""
    run(search, EpalOptions(population=4, generations=1))


def _offer_archive(search: Search, archive: ParetoArchive) -> None:
    """Offer the archive's most even balance, if it has any. For `mixed_model`, also publish all as the Pareto set."""
    balances = archive.balances()
    if not balances:
        return
    search.offer(balances[0])
    if search.problem.objective == "mixed_model":
        search.front = balances


def _rank_individuals(population: Population, options: EpalOptions, is_mixed_model: bool) -> Ints:
    """Return the individuals' rows, best first: by breach, and then by imbalance or by PROMETHEE II's net flow.

    Duplicates of another individual come last of all, which keeps the survivors diverse.
    """
    criteria = population.criteria
    cost = -net_flows(criteria, options.weights) if is_mixed_model else criteria[:, IMBALANCE]
    _, first_occurrences = np.unique(population.fingerprint, return_index=True)
    is_duplicate = np.ones(len(criteria), dtype=bool)
    is_duplicate[first_occurrences] = False
    return np.lexsort((cost, population.breach, is_duplicate))  # the last key counts most
