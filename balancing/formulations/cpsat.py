"""Solving a programme with CP-SAT, whose arithmetic is exact.

Its verdicts become our proofs, so it runs without the settings under which OR-Tools 9.15 is reported to call a feasible
model infeasible: with presolve (google/or-tools#5274), or without it on ten or more workers (google/or-tools#5295).
"""

import math
import threading
from collections.abc import Callable
from typing import Any

from ortools.sat.python import cp_model

from balancing.core.problem import INFINITE, Ints
from balancing.core.search import Search
from balancing.formulations.integer_model import IntegerModel, OnSolution, Row
from balancing.formulations.rules import allowed_stations

_EXACT_IN_A_FLOAT = 2**53
_MOST_ARCS = 20_000  # a larger model of positions takes longer to build than its turn
_MOST_WORKERS = 8
WITHOUT_PROBING = {"cp_model_probing_level": 0, "symmetry_level": 0}
# With the default shrinking of cores, or with a linear relaxation, bounds on moves rise far more slowly.
_BY_CORES = WITHOUT_PROBING | {
    "optimize_with_core": True,
    "core_minimization_level": 1,
    "linearization_level": 0,
    "use_sat_inprocessing": False,
}


class TooLarge(Exception):
    pass


class _Relay(cp_model.CpSolverSolutionCallback):
    def __init__(self, on_solution: OnSolution) -> None:
        super().__init__()
        self._on_solution = on_solution

    def on_solution_callback(self) -> None:
        self._on_solution(list(self.response_proto.solution))


def solve(
    programme: IntegerModel, search: Search, seconds: float, on_solution: OnSolution, workers: int, **settings: int
) -> int | None:
    """Returns a proved lower bound on the objective, INFINITE if there is no solution, or None.

    Raises `TooLarge` if its numbers could overflow.
    """
    if any(low > high for low, high in programme.domains):
        return INFINITE
    model = _load(programme)
    status = _run(solver := _solver(search, seconds, workers, **settings), model, search.halt, _Relay(on_solution))
    if status == cp_model.MODEL_INVALID:
        raise TooLarge
    if status == cp_model.INFEASIBLE:
        return INFINITE
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    if abs(solver.best_objective_bound) >= _EXACT_IN_A_FLOAT:
        raise TooLarge
    return programme.offset + math.ceil(solver.best_objective_bound - 1e-6)


def solve_by_cores(
    programme: IntegerModel,
    search: Search,
    seconds: float,
    halt: Ints,
    on_solution: OnSolution,
    on_bound: Callable[[int], object],
) -> bool:
    """Raise a bound from below, by finding terms of the objective that cannot all be at their best.

    It seldom finds any solution but the optimum. Returns whether it came to an end.
    """

    def report(bound: float) -> None:
        on_bound(programme.offset + math.ceil(bound - 1e-6))

    model = _load(programme)
    solver = _solver(search, seconds, 1, **_BY_CORES)
    solver.best_bound_callback = report
    status = _run(solver, model, halt, _Relay(on_solution))
    if status == cp_model.INFEASIBLE:
        on_bound(INFINITE)
    elif status == cp_model.OPTIMAL:
        report(solver.objective_value)
    return status not in (cp_model.UNKNOWN, cp_model.FEASIBLE)


def refutes_positions(search: Search, earliest: Ints, latest: Ints, seconds: float) -> bool:
    """Whether precedence, zones and apart groups rule out every assignment within these windows, whatever its loads."""
    problem, network, model = search.problem, search.problem.network, cp_model.CpModel()
    if not len(network.member) or network.is_u or network.link.shape[1] > _MOST_ARCS:
        return False
    position = [
        model.new_int_var_from_domain(cp_model.Domain.from_values(allowed_stations(problem, task, low, high)), "")
        if network.zone_row[task] >= 0
        else model.new_int_var(low, high, "")
        for task, (low, high) in enumerate(zip(earliest.tolist(), latest.tolist(), strict=True))
    ]
    for before, after in problem.arcs():
        if not search.is_running:
            return False
        model.add(position[before] <= position[after])
    for members in problem.apart_groups():
        model.add_all_different(position[task] for task in members)
    return bool(_run(_solver(search, seconds, 1), model, search.halt) == cp_model.INFEASIBLE)


def _solver(search: Search, seconds: float, workers: int, **settings: int) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(1e-3, min(seconds, search.seconds_left))
    solver.parameters.num_workers = min(workers, _MOST_WORKERS)
    solver.parameters.cp_model_presolve = False
    solver.parameters.random_seed = search.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    for name, value in settings.items():
        setattr(solver.parameters, name, value)
    return solver


def _run(solver: cp_model.CpSolver, model: cp_model.CpModel, halt: Ints, relay: _Relay | None = None) -> Any:
    is_over = threading.Event()

    def pass_on_halt() -> None:
        while not is_over.wait(0.02):
            if halt[0]:
                solver.stop_search()  # lost if the search has not begun, so it is repeated

    threading.Thread(target=pass_on_halt, daemon=True).start()
    try:
        return solver.solve(model, relay)
    finally:
        is_over.set()


def _load(programme: IntegerModel) -> cp_model.CpModel:
    model = cp_model.CpModel()
    variables = []
    for low, high in programme.domains:
        programme.check_clock()
        variables.append(model.new_int_var(low, high, ""))
    for row in programme.rows:
        programme.check_clock()
        if not _add_as_logic(model, variables, programme.domains, row):
            total = cp_model.LinearExpr.weighted_sum([variables[index] for index in row.variables], row.coefficients)
            model.add_linear_constraint(total, row.low, row.high)
    for binary, one, other in programme.ties:
        model.add(variables[one] == variables[other]).only_enforce_if(variables[binary])
    for intervals in programme.disjoint:
        programme.check_clock()
        model.add_no_overlap(
            model.new_optional_fixed_size_interval_var(
                variables[start], length, True if is_present is None else variables[is_present], ""
            )
            for start, length, is_present in intervals
        )
    terms = [variables[index] for index in programme.objective]
    for index in programme.squared:
        terms.append(model.new_int_var(0, max(end * end for end in programme.domains[index]), ""))
        model.add_multiplication_equality(terms[-1], variables[index], variables[index])
    weights = [*programme.objective.values(), *[1] * len(programme.squared)]
    model.minimize(cp_model.LinearExpr.weighted_sum(terms, weights))
    for index, value in programme.hint.items():
        model.add_hint(variables[index], value)
    return model


def _add_as_logic(
    model: cp_model.CpModel, variables: list[cp_model.IntVar], domains: list[tuple[int, int]], row: Row
) -> bool:
    """State a row that only counts binaries as a clause or a choice, and return whether it is one.

    The solver propagates these far faster than sums, and without its presolve it would not recognise them.
    """
    literals: list[Any] = []
    constant = 0  # the row's sum is this, plus the number of true literals
    for index, coefficient in zip(row.variables, row.coefficients, strict=True):
        low, high = domains[index]
        if low == high:
            constant += coefficient * low
        elif (low, high) != (0, 1) or abs(coefficient) != 1:
            return False
        elif coefficient == 1:
            literals.append(variables[index])
        else:
            literals.append(~variables[index])
            constant -= 1
    count = len(literals)
    if len({literal.index for literal in literals}) < count:  # a literal that is counted twice needs a sum
        return False
    allowed = (max(0, row.low - constant), min(count, row.high - constant))
    if allowed == (1, 1):
        model.add_exactly_one(literals)
    elif allowed == (1, count):
        model.add_bool_or(literals)
    elif allowed == (0, count - 1):
        model.add_bool_or([~literal for literal in literals])
    elif allowed == (0, 1):
        model.add_at_most_one(literals)
    else:
        return allowed == (0, count)  # it always holds
    return True
