"""Rekiek's equal piles: a grouping genetic algorithm, ranked by PROMETHEE II on mixed-model lines."""

import numpy as np

from balancing.core.problem import Ints
from balancing.core.promethee import net_flows
from balancing.core.search import Search
from balancing.engine.heuristics.pareto_archive import ParetoArchive
from balancing.engine.prepared import PreparedLine
from balancing.methods.epal.boundary_stones import Course, boundary_stones, labels
from balancing.methods.epal.generation import Population, breed
from balancing.planning.options import EpalOptions


def run(search: Search, options: EpalOptions) -> None:
    problem, prepared = search.problem, PreparedLine(search.problem)
    caps = problem.caps
    query = prepared.make_query(caps)
    if query is None:
        search.prove_infeasible()
        return
    label = labels(problem.network, prepared.closure)
    course = Course(label, np.unique(label), boundary_stones(label, problem.stations), query.earliest, query.latest)
    population, archive = Population.empty(options.population, problem.size), ParetoArchive.empty(problem)
    stream = np.random.default_rng(search.seed).integers(2**62, size=1)
    ranking, survivors = np.arange(options.population), 0
    if problem.counts_moves:  # under a cap on moves, only balances near today's are feasible
        population.station[0] = search.best.station if search.best else prepared.near_current_stations(query)
        survivors = 1
    for generation in range(options.generations + 1):
        breed(
            problem.network,
            caps,
            course,
            problem.model_offset,
            population,
            ranking,
            survivors,
            generation > 0,
            stream,
            archive,
            search.halt,
        )
        if archive.size[0]:
            balances = archive.balances()
            search.offer(balances[0])
            if problem.objective == "mixed_model":
                search.front = balances
        if not search.is_running:
            return
        ranking, survivors = _ranking(population, options, problem.objective == "mixed_model"), options.population // 2


def _ranking(population: Population, options: EpalOptions, is_mixed: bool) -> Ints:
    """Best first. Balances that break a rule come after those that do not, and copies last of all."""
    criteria = population.criteria
    merit = -net_flows(criteria, options.weights) if is_mixed else criteria[:, 0]
    is_copy = np.ones(len(criteria), dtype=bool)
    is_copy[np.unique(population.fingerprint, return_index=True)[1]] = False
    return np.lexsort((merit, population.breach, is_copy))


def warm(search: Search) -> None:
    run(search, EpalOptions(population=4, generations=1))
