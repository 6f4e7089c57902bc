from ortools.sat.python import cp_model

from balancing.core.problem import INFINITE
from balancing.programmes import cpsat
from balancing.programmes.programme import Programme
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
    impossible = Programme(is_wanted=lambda: True)
    impossible.require([(impossible.variable(0, 1), 2)], low=1, high=1)
    bounds = [cpsat.solve(impossible, search, 60, lambda _: None, workers=32)]
    cpsat.solve_by_cores(impossible, search, 60, search.halt, lambda _: None, bounds.append)
    assert bounds == [INFINITE, INFINITE]
    assert settings == [(False, 8), (False, 1)]
