"""This module solves an integer model with HiGHS.

HiGHS works in floating point, to tolerances near 1e-6. So its bounds count as proofs only while the model's numbers are
small, and they are lowered by a safety margin before they are rounded up to a whole number.
"""

import math
import threading
import time
from collections.abc import Iterable
from itertools import chain
from typing import Any

import highspy
import numpy as np

from balancing.core.problem import INFINITE, Floats
from balancing.core.search import Search
from balancing.core.watchdog import leave_behind
from balancing.formulations.integer_model import IntegerModel, OnSolution

_MAX_TRUSTED_COEFFICIENT = 10**5
_MAX_TRUSTED_COST = 10**8
_MAX_FINITE_COST = 1e15  # HiGHS takes larger costs for infinite.
_ABSOLUTE_MARGIN = 1e-3
_RELATIVE_MARGIN = 1e-9
_SEED_RANGE = 2**31
_MIN_SECONDS = 1e-3
_POLL_SECONDS = 0.01
_GRACE_SECONDS = 0.15
# Objective values are whole numbers, so an absolute gap below 1 proves an optimum.
_OPTIONS = {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.5, "threads": 1}
_TOO_LARGE = "The model's numbers are too large for HiGHS to prove anything, so its bounds were not used."


def solve(model: IntegerModel, search: Search, seconds: float, on_solution: OnSolution) -> int | None:
    """Minimise the model for up to `seconds` or until the search halts, and pass each solution to `on_solution`.

    Return a proved lower bound on the objective, `INFINITE` if there is no solution, or None if nothing was proved.
    """
    if model.has_empty_domain or _has_impossible_empty_row(model):
        return INFINITE
    highs = _load(model)
    seconds = min(seconds, search.seconds_left)  # Loading has used some of the time.
    highs.setOptionValue("time_limit", max(seconds, _MIN_SECONDS))
    highs.setOptionValue("random_seed", search.seed % _SEED_RANGE)
    if not _run_on_thread(highs, search, seconds, on_solution):
        return None
    if highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
        on_solution(highs.getSolution().col_value)
    if not _has_trusted_numbers(model):
        search.warn(_TOO_LARGE)
        return None
    return _proved_bound(highs, model)


def _run_on_thread(highs: Any, search: Search, seconds: float, on_solution: OnSolution) -> bool:
    """Run HiGHS until it ends, the time is up or the search halts. Return False if it was left behind, still running.

    HiGHS looks at its clock only between steps, and one step can take seconds. That is why it gets a thread of its own.
    """
    is_over = threading.Event()

    def relay_solution(event: Any) -> None:
        if not is_over.is_set():
            on_solution(event.data_out.mip_solution)

    def interrupt_if_halted(event: Any) -> None:
        event.interrupt(bool(search.halt[0]) or is_over.is_set())

    highs.cbMipImprovingSolution += relay_solution
    highs.cbMipInterrupt += interrupt_if_halted
    thread = threading.Thread(target=highs.run, daemon=True)
    deadline = time.monotonic() + seconds
    thread.start()
    while thread.is_alive() and not search.halt[0] and time.monotonic() < deadline:
        thread.join(_POLL_SECONDS)
    thread.join(_GRACE_SECONDS)
    is_over.set()
    if thread.is_alive():
        leave_behind(thread)
        return False
    return True


def _has_impossible_empty_row(model: IntegerModel) -> bool:
    """Return whether some row has no variables, and has limits that exclude its sum of 0."""
    return any(not row.variables and not row.low <= 0 <= row.high for row in model.rows)


def _has_trusted_numbers(model: IntegerModel) -> bool:
    """Return whether the coefficients and the costs are small enough for HiGHS's verdicts to count as proofs."""
    coefficients = chain.from_iterable(row.coefficients for row in model.rows)
    return (
        max(map(abs, coefficients), default=0) <= _MAX_TRUSTED_COEFFICIENT
        and max(map(abs, model.objective.values()), default=0) <= _MAX_TRUSTED_COST
    )


def _proved_bound(highs: Any, model: IntegerModel) -> int | None:
    """Return the bound of a finished run as a whole number, `INFINITE` if it is infeasible, or None if it has none."""
    statuses = highspy.HighsModelStatus
    status = highs.getModelStatus()
    if status == statuses.kInfeasible:
        return INFINITE
    bound = highs.getInfo().mip_dual_bound
    if status not in (statuses.kOptimal, statuses.kTimeLimit, statuses.kInterrupt) or not math.isfinite(bound):
        return None
    return model.offset + math.ceil(float(bound - _ABSOLUTE_MARGIN - _RELATIVE_MARGIN * abs(bound)))


def _load(model: IntegerModel) -> Any:
    """Return a HiGHS solver that holds the model and its hint."""
    model.check_clock()
    highs = highspy.Highs()
    for option, value in _OPTIONS.items():
        highs.setOptionValue(option, value)
    lp = highspy.HighsLp()
    _set_columns(lp, model)
    _set_rows(lp, model)
    highs.passModel(lp)
    if model.hint:
        highs.setSolution(len(model.hint), np.array(list(model.hint), np.int32), _as_floats(model.hint.values()))
    return highs


def _set_columns(lp: Any, model: IntegerModel) -> None:
    """Copy the variables' costs, domains and types into HiGHS's form of a model."""
    count = len(model.domains)
    costs = np.array([float(model.objective.get(variable, 0)) for variable in range(count)])
    types = highspy.HighsVarType
    lp.num_col_ = count
    lp.col_cost_ = costs / max(1.0, np.abs(costs).max() / _MAX_FINITE_COST)
    lp.col_lower_ = _as_floats(low for low, _ in model.domains)
    lp.col_upper_ = _as_floats(high for _, high in model.domains)
    lp.integrality_ = [types.kInteger if is_branched else types.kContinuous for is_branched in model.is_branched]


def _set_rows(lp: Any, model: IntegerModel) -> None:
    """Copy the rows into HiGHS's form of a model, as a sparse matrix that is stored row by row."""
    rows = model.rows
    lp.num_row_ = len(rows)
    lp.row_lower_ = _as_floats(row.low for row in rows)
    lp.row_upper_ = _as_floats(row.high for row in rows)
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = np.cumsum([0, *(len(row.variables) for row in rows)])
    lp.a_matrix_.index_ = np.fromiter(chain.from_iterable(row.variables for row in rows), np.int32)
    lp.a_matrix_.value_ = np.fromiter(chain.from_iterable(row.coefficients for row in rows), np.float64)


def _as_floats(values: Iterable[int]) -> Floats:
    """Convert whole numbers to floating point, where `INFINITE` becomes a true infinity of the same sign."""
    array = np.array(list(values), dtype=np.float64)
    return np.where(np.abs(array) >= INFINITE, np.copysign(np.inf, array), array)
