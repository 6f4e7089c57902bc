"""The integer programmes for the squares (İmat), for MAD (Rachamadugu and Talbot) and types 1 and 2."""

from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from balancing.core.bounds import classic_windows, heaviest_useful_load
from balancing.core.problem import INFINITE
from balancing.core.search import Search
from balancing.engine.prepared import PreparedLine
from balancing.formulations import cpsat, highs
from balancing.formulations.assignment import AssignmentModel
from balancing.formulations.integer_model import OutOfTime
from balancing.formulations.verdicts import accept_bound, offering
from balancing.methods.rpw import by_positional_weight
from balancing.methods.sweeps import least_cycle_time
from balancing.planning.model_sizes import MOST_VARIABLES
from balancing.planning.options import MilpOptions

_EXACT_SECANTS = 12  # either side of the mean; further out they thin geometrically
_TOO_LARGE = "The squares of these times are too large for CP-SAT, so it proved nothing. Use the method auto."


def run(search: Search, options: MilpOptions) -> None:
    prepared = PreparedLine(search.problem)
    offer_positional_weights(search, prepared)
    if search.is_running:
        with suppress(OutOfTime):
            _build_and_solve(search, prepared, options)


def _build_and_solve(search: Search, prepared: PreparedLine, options: MilpOptions) -> None:
    problem = search.problem
    model = _model(search, prepared, options.reductions)
    if problem.objective == "smoothness":
        _minimise_squares(search, model, options)
        return
    if problem.objective == "min_stations":
        model.minimise_stations(min(search.bound[0], model.stations))
    elif problem.objective == "min_cycle_time":
        model.minimise_cycle_time(search.bound[0])
    else:
        model.minimise_deviation()
    bound = highs.solve(model, search, search.seconds_left, offering(search, model))
    if bound is not None:  # a type 1 model may hold fewer stations than are allowed
        accept_bound(search, min(bound, model.stations + 1) if problem.objective == "min_stations" else bound)


def offer_positional_weights(search: Search, prepared: PreparedLine) -> None:
    """A first balance, which also sizes the model."""
    problem = search.problem
    if problem.counts_moves:
        return
    sweep = by_positional_weight(prepared, problem.stations)
    if problem.objective != "min_stations":
        least_cycle_time(search, sweep)
    elif (station := sweep(problem.capacity)) is not None:
        search.offer(station)


def _model(search: Search, prepared: PreparedLine, reductions: bool) -> AssignmentModel:
    problem, best = search.problem, search.best
    stations, capacity = problem.stations, problem.capacity
    if problem.objective == "min_stations":
        stations = min(best.stations if best else stations, max(search.bound[0], MOST_VARIABLES // problem.size))
    elif best and problem.objective == "min_cycle_time":
        capacity = best.key[0]
    elif best and problem.objective == "smoothness" and reductions:
        capacity = min(capacity, heaviest_useful_load(problem.work, stations, best.key[0]))
    windows = np.zeros(problem.size, np.int64), np.full(problem.size, stations - 1)
    if reductions:
        windows = classic_windows(prepared.closure.positional_weight, stations, capacity)
    model = AssignmentModel(problem, stations, capacity, *windows, lambda: search.is_running)
    model.start_from(best)
    return model


def _minimise_squares(search: Search, model: AssignmentModel, options: MilpOptions) -> None:
    problem = search.problem
    if options.reductions and problem.size >= problem.stations and not problem.is_anchored:
        for held in model.held:  # İmat's Theorem 2
            model.require(((choice, 1) for choice in held.values()), low=1)
    if options.formulation == "compact":
        _by_secants(search, model)
        return
    if options.formulation == "quadratic":
        model.squared = model.deviations()
        try:
            bound = cpsat.solve(model, search, search.seconds_left, offering(search, model), search.threads)
        except cpsat.TooLarge:
            search.warn(_TOO_LARGE)
            return
    else:
        model.minimise_pairwise_squares()
        if options.reductions:  # Theorem 5
            model.require(model.objective.items(), low=-(-(problem.work**2) // problem.stations) - model.offset)
        bound = highs.solve(model, search, search.seconds_left, offering(search, model))
    if bound is not None:
        accept_bound(search, bound)


def _by_secants(search: Search, model: AssignmentModel) -> None:
    """Bound each square below by secants between whole numbers, adding those that an optimum turns out to need."""
    problem, deviations = search.problem, model.deviations()
    low, high = model.domains[deviations[0]]
    squares = [model.variable(0, INFINITE, is_branched=False) for _ in deviations]
    model.objective = dict.fromkeys(squares, 1)
    cut: set[int] = set()
    offer, met = offering(search, model), set[int]()

    def add_secants(points: Iterable[int]) -> bool:
        new = {point for point in points if low <= point <= high} - cut
        for point in sorted(new):
            for square, deviation in zip(squares, deviations, strict=True):
                model.require([(square, 1), (deviation, -2 * point - 1)], low=-point * (point + 1))
        cut.update(new)
        return bool(new)

    def note(values: object) -> None:
        met.update((problem.loads(model.read(values), model.stations) + low).tolist())  # type: ignore[arg-type]
        offer(values)  # type: ignore[arg-type]

    far = [int(_EXACT_SECANTS * 1.4**step) for step in range(1, 60)]
    add_secants([*range(-_EXACT_SECANTS, _EXACT_SECANTS), *far, *(-point for point in far)])
    while search.is_running:
        bound = highs.solve(model, search, search.seconds_left, note)
        if (bound is not None and not accept_bound(search, bound)) or not add_secants(met):
            return
        model.start_from(search.best)


def warm(search: Search) -> None:
    """It has no kernels of its own; importing this module loads the solvers."""
