from itertools import product
from operator import mul

from hypothesis import given, settings
from hypothesis import strategies as st
from ortools.sat.python import cp_model

from balancing.core.problem import INFINITE
from balancing.formulations import cpsat
from balancing.formulations.integer_model import IntegerModel
from tests.support.lines import IMAT
from tests.support.problems import problem_of, search_of


def test_no_proof_rests_on_the_settings_that_are_reported_to_give_false_ones(monkeypatch):
    settings = []
    solve = cp_model.CpSolver.solve

    def note_settings(solver, *arguments):
        settings.append((solver.parameters.cp_model_presolve, solver.parameters.num_workers))
        return solve(solver, *arguments)

    monkeypatch.setattr(cp_model.CpSolver, "solve", note_settings)
    search = search_of(problem_of(IMAT, stations=4))
    impossible = IntegerModel(is_wanted=lambda: True)
    impossible.require([(impossible.variable(0, 1), 2)], low=1, high=1)
    bounds = [cpsat.solve(impossible, search, 60, lambda _: None, workers=32)]
    cpsat.solve_by_cores(impossible, search, 60, search.halt, lambda _: None, bounds.append)
    assert bounds == [INFINITE, INFINITE]
    assert settings == [(False, 8), (False, 1)]


TERMS = st.tuples(st.sampled_from([(0, 1)] * 5 + [(0, 0), (1, 1), (0, 2)]), st.sampled_from([1, 1, 1, -1, -1, 2]))


@settings(max_examples=settings().max_examples * 8)
@given(
    terms=st.lists(TERMS, max_size=4),
    low=st.sampled_from([-INFINITE, -1, 0, 1]),
    high=st.sampled_from([0, 1, 2, INFINITE]),
)
def test_a_row_allows_the_same_values_whether_or_not_it_becomes_a_clause(terms, low, high):
    model = IntegerModel(is_wanted=lambda: True)
    model.require([(model.variable(*domain), weight) for domain, weight in terms], min(low, high), high)
    found = set()
    solver = cp_model.CpSolver()
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.cp_model_presolve = False
    sat_model = cpsat._load(model)
    sat_model.clear_objective()
    solver.solve(sat_model, cpsat._SolutionRelay(lambda values: found.add(tuple(values))))

    every_choice = product(*(range(lowest, highest + 1) for (lowest, highest), _ in terms))
    weights = [weight for _, weight in terms]
    assert found == {values for values in every_choice if min(low, high) <= sum(map(mul, values, weights)) <= high}
