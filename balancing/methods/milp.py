"""Solving by an integer model: İmat's for squared loads, Rachamadugu and Talbot's for MAD, or one for type 1 or 2.

All start from the assignment model, which has a binary for each task and each station in its window. A heuristic
balance comes first, and keeps that model small. The solver offers its balances to the search as it finds them, and
its bound is recorded at the end. MAD is the mean absolute deviation of the loads. The theorems cited are İmat's.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np

from balancing.core.arithmetic import ceil_div
from balancing.core.bounds import classic_windows, heaviest_useful_load
from balancing.core.problem import INFINITE
from balancing.core.search import Search
from balancing.engine.prepared import PreparedLine
from balancing.formulations import cpsat, highs
from balancing.formulations.assignment import AssignmentModel
from balancing.formulations.integer_model import OutOfTime
from balancing.formulations.verdicts import accept_bound, offer_callback
from balancing.methods.rpw import positional_weight_sweep
from balancing.methods.sweeps import find_shortest_cycle
from balancing.planning.model_sizes import MAX_VARIABLES
from balancing.planning.options import MilpOptions

# The first secants lie at every whole number up to so far from the mean load. Further out they thin geometrically.
_DENSE_SECANT_RANGE = 12
_SPARSE_SECANT_RATIO = 1.4
_SPARSE_SECANTS_PER_SIDE = 59  # enough to pass any load

_TOO_LARGE = "The squares of these times are too large for CP-SAT, so it proved nothing. Use the method auto."


def run(search: Search, options: MilpOptions) -> None:
    """Offer a heuristic balance, and then solve the objective's model unless that balance has ended the search."""
    prepared = PreparedLine(search.problem)
    offer_heuristic_balance(search, prepared)
    if search.is_running:
        with suppress(OutOfTime):
            _build_and_solve(search, prepared, options)


def warm(search: Search) -> None:
    """Do nothing, since the method has no kernels of its own. Importing this module has loaded the solvers."""


def offer_heuristic_balance(search: Search, prepared: PreparedLine) -> None:
    """Offer a balance by ranked positional weights, whose stations or cycle time then limit the size of a model.

    Offer nothing if moves are counted, because the heuristic does not know of them.
    """
    problem = search.problem
    if problem.counts_moves:
        return
    sweep = positional_weight_sweep(prepared, problem.stations)
    if problem.objective != "min_stations":
        find_shortest_cycle(search, sweep)
        return
    station = sweep(problem.capacity)
    if station is not None:
        search.offer(station)


def _build_and_solve(search: Search, prepared: PreparedLine, options: MilpOptions) -> None:
    """Put the problem's objective on an assignment model, solve it, and record the bound that the solver proves."""
    objective = search.problem.objective
    model = _build_assignment_model(search, prepared, options.reductions)
    if objective == "smoothness":
        _minimise_squares(search, model, options)
        return
    if objective == "min_stations":
        model.minimise_stations(min(search.bound[0], model.stations))
    elif objective == "min_cycle_time":
        model.minimise_cycle_time(search.bound[0])
    else:
        model.minimise_deviation()
    bound = highs.solve(model, search, search.seconds_left, offer_callback(search, model))
    if bound is None:
        return
    if objective == "min_stations":
        # The model may hold fewer stations than are allowed. If it has no solution, that only shows the need for more.
        bound = min(bound, model.stations + 1)
    accept_bound(search, bound)


def _build_assignment_model(search: Search, prepared: PreparedLine, use_reductions: bool) -> AssignmentModel:
    """Return a model of the line that has no objective yet, and has the best balance so far as its hint.

    The model is kept small by leaving out the stations or the capacity that only a worse balance could use. For the
    fewest stations it also keeps near `MAX_VARIABLES`, so it may have too few stations for any balance. With
    `use_reductions`, each task is confined to a window of stations, and the squared loads so far also cap the capacity.
    """
    problem = search.problem
    best = search.best
    stations = problem.stations
    capacity = problem.capacity
    if problem.objective == "min_stations":
        useful_stations = best.stations if best else stations
        affordable_stations = max(search.bound[0], MAX_VARIABLES // problem.size)
        stations = min(useful_stations, affordable_stations)
    elif best and problem.objective == "min_cycle_time":
        capacity = best.key[0]  # the best balance's cycle time
    elif best and problem.objective == "smoothness" and use_reductions:
        best_squares = best.key[0]
        capacity = min(capacity, heaviest_useful_load(problem.work, stations, best_squares))

    if use_reductions:
        earliest, latest = classic_windows(prepared.closure.positional_weight, stations, capacity)
    else:
        earliest = np.zeros(problem.size, np.int64)
        latest = np.full(problem.size, stations - 1)
    model = AssignmentModel(problem, stations, capacity, earliest, latest, lambda: search.is_running)
    model.start_from(best)
    return model


def _minimise_squares(search: Search, model: AssignmentModel, options: MilpOptions) -> None:
    """Minimise the sum of the squared loads, in the formulation that the options name."""
    problem = search.problem
    # Theorem 2: some optimum leaves no station empty. That needs enough tasks, and no zones or moves to hold them back.
    if options.reductions and problem.size >= problem.stations and not problem.is_anchored:
        for binary_of_task in model.held:
            model.require(((binary, 1) for binary in binary_of_task.values()), low=1)
    if options.formulation == "compact":
        _solve_by_secants(search, model)
    elif options.formulation == "quadratic":
        _solve_quadratic(search, model)
    else:
        _solve_pairwise(search, model, options.reductions)


def _solve_quadratic(search: Search, model: AssignmentModel) -> None:
    """Hand the squares as they are to CP-SAT, or warn if they are too large for it."""
    model.squared = model.deviations()
    try:
        bound = cpsat.solve(model, search, search.seconds_left, offer_callback(search, model), search.threads)
    except cpsat.TooLarge:
        search.warn(_TOO_LARGE)
        return
    if bound is not None:
        accept_bound(search, bound)


def _solve_pairwise(search: Search, model: AssignmentModel, use_reductions: bool) -> None:
    """Solve İmat's linearisation of the squares, which has a variable for each pair of tasks at each station."""
    problem = search.problem
    model.minimise_pairwise_squares()
    if use_reductions:  # Theorem 5: no balance beats the even split
        even_split_squares = ceil_div(problem.work**2, problem.stations)
        model.require(model.objective.items(), low=even_split_squares - model.offset)
    bound = highs.solve(model, search, search.seconds_left, offer_callback(search, model))
    if bound is not None:
        accept_bound(search, bound)


def _solve_by_secants(search: Search, model: AssignmentModel) -> None:
    """Solve with each square bounded from below by a few secants, and again with more until they are exact.

    What is squared is each load's deviation from the mean. The secant at a whole number `p` is the line through the
    squares of `p` and `p + 1`. It is exact at those two and too low at all other whole numbers, so each round's bound
    holds. Each round adds the secants at the deviations of the solutions met, and the last finds none missing.
    """
    problem = search.problem
    deviations = model.deviations()
    min_deviation, max_deviation = model.domains[deviations[0]]
    squares = [model.variable(0, INFINITE, is_branched=False) for _ in deviations]
    model.objective = dict.fromkeys(squares, 1)
    secant_points: set[int] = set()
    deviations_met: set[int] = set()
    offer = offer_callback(search, model)

    def add_secants(points: Iterable[int]) -> bool:
        """Give every station the secants that it lacks at these points, and return whether there were any."""
        new_points = {point for point in points if min_deviation <= point <= max_deviation} - secant_points
        for point in sorted(new_points):
            slope = 2 * point + 1
            intercept = -point * (point + 1)
            for square, deviation in zip(squares, deviations, strict=True):
                model.require([(square, 1), (deviation, -slope)], low=intercept)
        secant_points.update(new_points)
        return bool(new_points)

    def note_and_offer(values: Sequence[float]) -> None:
        """Note the deviations of one of the solver's solutions, and offer it to the search."""
        loads = problem.loads(model.read(values), model.stations)
        deviations_met.update((loads + min_deviation).tolist())  # `min_deviation` is that of a load of 0
        offer(values)

    add_secants(_first_secant_points())
    while search.is_running:
        bound = highs.solve(model, search, search.seconds_left, note_and_offer)
        if bound is not None and not accept_bound(search, bound):
            return
        if not add_secants(deviations_met):
            return
        model.start_from(search.best)


def _first_secant_points() -> list[int]:
    """Return the deviations from the mean load at which the first round has secants: dense near 0, sparse beyond."""
    points = list(range(-_DENSE_SECANT_RANGE, _DENSE_SECANT_RANGE))
    for power in range(1, _SPARSE_SECANTS_PER_SIDE + 1):
        distance = int(_DENSE_SECANT_RANGE * _SPARSE_SECANT_RATIO**power)
        points += [distance, -distance]
    return points
