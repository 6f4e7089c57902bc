"""Solving a programme with HiGHS."""

import math
import threading
import time
from itertools import chain
from typing import Any

import highspy
import numpy as np

from balancing.core.problem import INFINITE
from balancing.core.search import Search
from balancing.core.watchdog import leave_behind
from balancing.formulations.integer_model import IntegerModel, OnSolution

# HiGHS works in floating point, to tolerances near 1e-6. Beyond these sizes its verdicts are no proofs.
_LARGEST_TRUSTED_COEFFICIENT = 10**5
_LARGEST_TRUSTED_COST = 10**8
_GRACE_SECONDS = 0.15
_TOO_LARGE = "The model's numbers are too large for HiGHS to prove anything, so its bounds were not used."


def solve(programme: IntegerModel, search: Search, seconds: float, on_solution: OnSolution) -> int | None:
    """Returns a proved lower bound on the objective, INFINITE if there is no solution, or None."""
    if any(low > high for low, high in programme.domains) or any(
        not row.variables and not row.low <= 0 <= row.high for row in programme.rows
    ):
        return INFINITE
    highs, is_over = _load(programme), threading.Event()
    seconds = min(seconds, search.seconds_left)  # loading has taken some
    highs.setOptionValue("time_limit", max(seconds, 1e-3))
    highs.setOptionValue("random_seed", search.seed % 2**31)
    highs.cbMipImprovingSolution += lambda event: is_over.is_set() or on_solution(event.data_out.mip_solution)
    highs.cbMipInterrupt += lambda event: event.interrupt(bool(search.halt[0]) or is_over.is_set())
    # HiGHS looks at its clock only between steps, and one step can take seconds: so it gets a thread to be left on.
    thread, deadline = threading.Thread(target=highs.run, daemon=True), time.monotonic() + seconds
    thread.start()
    while thread.is_alive() and not search.halt[0] and time.monotonic() < deadline:
        thread.join(0.01)
    thread.join(_GRACE_SECONDS)
    is_over.set()
    if thread.is_alive():
        leave_behind(thread)
        return None
    if highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
        on_solution(highs.getSolution().col_value)
    if not _is_trusted(programme):
        search.warn(_TOO_LARGE)
        return None
    return _bound(highs, programme)


def _is_trusted(programme: IntegerModel) -> bool:
    coefficients = chain.from_iterable(row.coefficients for row in programme.rows)
    return (
        max(map(abs, coefficients), default=0) <= _LARGEST_TRUSTED_COEFFICIENT
        and max(map(abs, programme.objective.values()), default=0) <= _LARGEST_TRUSTED_COST
    )


def _bound(highs: Any, programme: IntegerModel) -> int | None:
    status, known = highs.getModelStatus(), highspy.HighsModelStatus
    if status == known.kInfeasible:
        return INFINITE
    bound = highs.getInfo().mip_dual_bound
    if status not in (known.kOptimal, known.kTimeLimit, known.kInterrupt) or not math.isfinite(bound):
        return None
    return programme.offset + math.ceil(float(bound - 1e-3 - 1e-9 * abs(bound)))


def _load(programme: IntegerModel) -> Any:
    def floats(values: Any) -> Any:
        array = np.array(list(values), dtype=np.float64)
        return np.where(np.abs(array) >= INFINITE, np.copysign(np.inf, array), array)

    programme.check_clock()
    highs, rows, count = highspy.Highs(), programme.rows, len(programme.domains)
    for option, value in (("output_flag", False), ("mip_rel_gap", 0.0), ("mip_abs_gap", 0.5), ("threads", 1)):
        highs.setOptionValue(option, value)
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = count, len(rows)
    costs = np.array([float(programme.objective.get(variable, 0)) for variable in range(count)])
    lp.col_cost_ = costs / max(1.0, np.abs(costs).max() / 1e15)  # HiGHS takes larger costs for infinite
    lp.col_lower_, lp.col_upper_ = (floats(ends) for ends in zip(*programme.domains, strict=True))
    lp.row_lower_, lp.row_upper_ = floats(row.low for row in rows), floats(row.high for row in rows)
    kinds = highspy.HighsVarType
    lp.integrality_ = [kinds.kInteger if is_branched else kinds.kContinuous for is_branched in programme.is_branched]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = np.cumsum([0, *(len(row.variables) for row in rows)])
    lp.a_matrix_.index_ = np.fromiter(chain.from_iterable(row.variables for row in rows), np.int32)
    lp.a_matrix_.value_ = np.fromiter(chain.from_iterable(row.coefficients for row in rows), np.float64)
    highs.passModel(lp)
    if programme.hint:
        highs.setSolution(
            len(programme.hint), np.array(list(programme.hint), np.int32), floats(programme.hint.values())
        )
    return highs
