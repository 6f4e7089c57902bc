"""This module solves an integer model with CP-SAT, whose arithmetic is exact.

Its verdicts become our proofs, so it runs without the settings under which OR-Tools 9.15 is reported to call a feasible
model infeasible: with presolve (google/or-tools#5274), or without it on ten or more workers (google/or-tools#5295).
"""

import math
import threading
from collections.abc import Callable
from typing import Any

from ortools.sat.python import cp_model

from balancing.core.problem import INFINITE, Ints, Problem
from balancing.core.search import Search
from balancing.formulations.integer_model import IntegerModel, LinearRow, OnSolution
from balancing.formulations.rules import allowed_stations

_EXACT_IN_A_FLOAT = 2**53  # CP-SAT reports its bound as a double, which holds whole numbers exactly only below this.
_BOUND_TOLERANCE = 1e-6
_MAX_ARCS_FOR_POSITIONS = 20_000  # With more, the model of `refutes_positions` takes longer to build than it may run.
_MAX_WORKERS = 8
_SEED_RANGE = 2**31
_MIN_SECONDS = 1e-3
_POLL_SECONDS = 0.02
WITHOUT_PROBING = {"cp_model_probing_level": 0, "symmetry_level": 0}
# With the default shrinking of cores, or with a linear relaxation, bounds on moves rise far more slowly.
_CORE_SETTINGS = WITHOUT_PROBING | {
    "optimize_with_core": True,
    "core_minimization_level": 1,
    "linearization_level": 0,
    "use_sat_inprocessing": False,
}


class TooLarge(Exception):
    """A model's numbers could overflow in CP-SAT, or its bound is too large to be read exactly."""


class _SolutionRelay(cp_model.CpSolverSolutionCallback):
    """Passes each solution that CP-SAT finds to a plain function."""

    def __init__(self, on_solution: OnSolution) -> None:
        super().__init__()
        self._on_solution = on_solution

    def on_solution_callback(self) -> None:
        """Pass on the values of all the variables. CP-SAT calls this."""
        self._on_solution(list(self.response_proto.solution))


def solve(
    model: IntegerModel, search: Search, seconds: float, on_solution: OnSolution, workers: int, **settings: int
) -> int | None:
    """Minimise the model for up to `seconds` or until the search halts, and pass each solution to `on_solution`.

    Return a proved lower bound on the objective, `INFINITE` if there is no solution, or None if CP-SAT found neither a
    solution nor that proof. Raise `TooLarge` if the numbers could overflow. `settings` are parameters of CP-SAT.
    """
    if model.has_empty_domain:
        return INFINITE
    sat_model = _load(model)
    solver = _make_solver(search, seconds, workers, **settings)
    status = _run(solver, sat_model, search.halt, _SolutionRelay(on_solution))
    if status == cp_model.MODEL_INVALID:
        raise TooLarge
    if status == cp_model.INFEASIBLE:
        return INFINITE
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    if abs(solver.best_objective_bound) >= _EXACT_IN_A_FLOAT:
        raise TooLarge
    return _whole_bound(model, solver.best_objective_bound)


def solve_by_cores(
    model: IntegerModel,
    search: Search,
    seconds: float,
    halt: Ints,
    on_solution: OnSolution,
    on_bound: Callable[[int], object],
) -> bool:
    """Raise a bound from below, by finding *cores*: sets of the objective's terms that cannot all be at their best.

    Each bound goes to `on_bound`, which gets `INFINITE` if there is no solution. This way of searching seldom finds any
    solution but the optimum. Return True if CP-SAT finished, and False if the time ran out or `halt[0]` was set.
    """

    def report_bound(bound: float) -> None:
        on_bound(_whole_bound(model, bound))

    sat_model = _load(model)
    solver = _make_solver(search, seconds, workers=1, **_CORE_SETTINGS)
    solver.best_bound_callback = report_bound
    status = _run(solver, sat_model, halt, _SolutionRelay(on_solution))
    if status == cp_model.INFEASIBLE:
        on_bound(INFINITE)
    elif status == cp_model.OPTIMAL:
        report_bound(solver.objective_value)
    return status not in (cp_model.UNKNOWN, cp_model.FEASIBLE)


def refutes_positions(search: Search, earliest: Ints, latest: Ints, seconds: float) -> bool:
    """Return True if precedence, zones and `apart` groups alone are proved to rule out every assignment.

    Each task may take the stations from `earliest` to `latest`, and its time is ignored. The check is made only for a
    straight line that has `apart` groups and not too many arcs.
    """
    problem = search.problem
    network = problem.network
    has_apart_groups = len(network.member) > 0
    arc_count = network.link.shape[1]
    if not has_apart_groups or network.is_u or arc_count > _MAX_ARCS_FOR_POSITIONS:
        return False
    sat_model = cp_model.CpModel()
    station_of = [
        _add_station_variable(sat_model, problem, task, int(earliest[task]), int(latest[task]))
        for task in range(problem.size)
    ]
    for before, after in problem.arcs():
        if not search.is_running:
            return False
        sat_model.add(station_of[before] <= station_of[after])
    for members in problem.apart_groups():
        sat_model.add_all_different(station_of[task] for task in members)
    status = _run(_make_solver(search, seconds, workers=1), sat_model, search.halt)
    return bool(status == cp_model.INFEASIBLE)


def _add_station_variable(
    sat_model: cp_model.CpModel, problem: Problem, task: int, earliest: int, latest: int
) -> cp_model.IntVar:
    """Add a variable for the task's station, from `earliest` to `latest` but without any gaps in its zone."""
    has_gaps = problem.network.zone_row[task] >= 0
    if not has_gaps:
        return sat_model.new_int_var(earliest, latest, "")
    domain = cp_model.Domain.from_values(allowed_stations(problem, task, earliest, latest))
    return sat_model.new_int_var_from_domain(domain, "")


def _whole_bound(model: IntegerModel, bound: float) -> int:
    """Round CP-SAT's bound up to a whole number, and add the constant part of the objective."""
    return model.offset + math.ceil(bound - _BOUND_TOLERANCE)


def _make_solver(search: Search, seconds: float, workers: int, **settings: int) -> cp_model.CpSolver:
    """Return a solver with the search's seed and deadline, and without the settings that may give false proofs."""
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(_MIN_SECONDS, min(seconds, search.seconds_left))
    solver.parameters.num_workers = min(workers, _MAX_WORKERS)
    solver.parameters.cp_model_presolve = False
    solver.parameters.random_seed = search.seed % _SEED_RANGE
    solver.parameters.catch_sigint_signal = False
    for name, value in settings.items():
        setattr(solver.parameters, name, value)
    return solver


def _run(
    solver: cp_model.CpSolver, sat_model: cp_model.CpModel, halt: Ints, relay: _SolutionRelay | None = None
) -> Any:
    """Run the solver and return its status. Another thread stops it early once `halt[0]` is set."""
    is_over = threading.Event()

    def pass_on_halt() -> None:
        while not is_over.wait(_POLL_SECONDS):
            if halt[0]:
                solver.stop_search()  # The call is lost if the solver has not yet begun, so it is repeated.

    threading.Thread(target=pass_on_halt, daemon=True).start()
    try:
        return solver.solve(sat_model, relay)
    finally:
        is_over.set()


def _load(model: IntegerModel) -> cp_model.CpModel:
    """Return the model in CP-SAT's own form, in which each variable keeps its index."""
    sat_model = cp_model.CpModel()
    variables = []
    for low, high in model.domains:
        model.check_clock()
        variables.append(sat_model.new_int_var(low, high, ""))
    for row in model.rows:
        model.check_clock()
        if not _add_as_logic(sat_model, variables, model.domains, row):
            total = cp_model.LinearExpr.weighted_sum([variables[index] for index in row.variables], row.coefficients)
            sat_model.add_linear_constraint(total, row.low, row.high)
    for condition, first, second in model.equalities:
        sat_model.add(variables[first] == variables[second]).only_enforce_if(variables[condition])
    _add_no_overlaps(sat_model, variables, model)
    _set_objective(sat_model, variables, model)
    for index, value in model.hint.items():
        sat_model.add_hint(variables[index], value)
    return sat_model


def _add_no_overlaps(sat_model: cp_model.CpModel, variables: list[cp_model.IntVar], model: IntegerModel) -> None:
    """Keep the intervals in each of the model's lists from overlapping."""
    for intervals in model.no_overlaps:
        model.check_clock()
        sat_model.add_no_overlap(
            sat_model.new_optional_fixed_size_interval_var(
                variables[start], length, True if is_present is None else variables[is_present], ""
            )
            for start, length, is_present in intervals
        )


def _set_objective(sat_model: cp_model.CpModel, variables: list[cp_model.IntVar], model: IntegerModel) -> None:
    """Minimise the model's linear costs plus its squares, each of which gets a variable. The offset is left out."""
    terms = [variables[index] for index in model.objective]
    costs = list(model.objective.values())
    for index in model.squared:
        low, high = model.domains[index]
        square = sat_model.new_int_var(0, max(low * low, high * high), "")
        sat_model.add_multiplication_equality(square, variables[index], variables[index])
        terms.append(square)
        costs.append(1)
    sat_model.minimize(cp_model.LinearExpr.weighted_sum(terms, costs))


def _add_as_logic(
    sat_model: cp_model.CpModel, variables: list[cp_model.IntVar], domains: list[tuple[int, int]], row: LinearRow
) -> bool:
    """State a row that only counts binaries as a clause or a choice. Return False if it must be stated as a sum.

    The solver propagates these far faster than sums, and without its presolve it would not recognise them.
    """
    literals: list[Any] = []
    constant = 0  # The row's sum is this, plus the number of true literals.
    for index, coefficient in zip(row.variables, row.coefficients, strict=True):
        low, high = domains[index]
        if low == high:
            constant += coefficient * low
        elif (low, high) != (0, 1) or abs(coefficient) != 1:
            return False
        elif coefficient == 1:
            literals.append(variables[index])
        else:  # For a binary, -x is the same as (not x) - 1.
            literals.append(~variables[index])
            constant -= 1
    if len({literal.index for literal in literals}) < len(literals):
        return False  # A literal that is counted twice needs a sum.
    min_true = max(0, row.low - constant)
    max_true = min(len(literals), row.high - constant)
    return _add_literal_count(sat_model, literals, min_true, max_true)


def _add_literal_count(sat_model: cp_model.CpModel, literals: list[Any], min_true: int, max_true: int) -> bool:
    """Require `min_true` to `max_true` of the literals to be true. Return False if no logical constraint says that."""
    count = len(literals)
    allowed = (min_true, max_true)
    if allowed == (1, 1):
        sat_model.add_exactly_one(literals)
    elif allowed == (1, count):
        sat_model.add_bool_or(literals)
    elif allowed == (0, count - 1):
        sat_model.add_bool_or([~literal for literal in literals])
    elif allowed == (0, 1):
        sat_model.add_at_most_one(literals)
    else:
        return allowed == (0, count)  # That always holds, so it needs no constraint.
    return True
