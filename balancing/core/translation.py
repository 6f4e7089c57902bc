"""From a plan to the solvers' problem, and between the solvers' balances and the checker's.

The solvers number tasks and stations from 0, merge the tasks of each of the plan's `groups`, and count time in whole
units. The checker's `Case` has the caller's own task ids, station numbers from 1, and times.
"""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

import numpy as np

from balancing.core.multi_manning import Schedule, in_working_order, slots_in
from balancing.core.objectives import Solution
from balancing.core.problem import NO_LIMIT, Floats, Ints, Network, Problem
from balancing.core.rules import capped_sums, inverted, link_fields, rule_fields, safety_check
from balancing.core.staffing import make_multi_manning, make_staffing_options, min_task_times, task_times
from balancing.core.staffing_options import StaffingOptions
from balancing.core.station_sums import StationSum
from balancing.model.line import SIDES
from balancing.model.request import Objective
from balancing.planning.plan import Plan
from balancing.scoring.case import Agenda, AgendaStep, Case, Choices
from balancing.scoring.defaults import make_case


def make_problem(plan: Plan) -> Problem:
    """Translate a plan into whole numbers and arrays, without losing any precision."""
    groups = plan.groups
    size = len(groups.members)
    roster = plan.analysis.roster if plan.line.roster else None
    times = task_times(plan, roster)
    options = make_staffing_options(plan, roster, times)
    multi_manning = make_multi_manning(plan)
    sums = capped_sums(plan, options, roster)
    fields = rule_fields(plan)

    has_risk = len(fields["variance"]) > 0
    is_too_fine = has_risk or times.is_too_fine or any(station_sum.is_too_fine for station_sum in sums)
    number_type = object if is_too_fine else np.int64
    limit_rows = 2 if multi_manning else 1
    if options:
        options = replace(options, time=options.time.astype(number_type))
        limit_rows = len(options.rates)
    network = Network(
        time=min_task_times(options) if options else np.array(times.values, number_type),
        amount=_as_columns([station_sum.values for station_sum in sums], size, number_type),
        limit=_as_columns([station_sum.caps for station_sum in sums], limit_rows, number_type),
        is_u=plan.terms.layout == "u",
        **link_fields(groups.successors, inverted(groups.successors, size)),
        **fields,
    )
    return Problem(
        objective=solvers_objective(plan),
        network=network,
        stations=_station_count(plan),
        min_stations=plan.min_stations,
        capacity=_capacity(plan, times, options),
        move_limit=NO_LIMIT if plan.terms.max_moves is None else min(plan.terms.max_moves, NO_LIMIT),
        unit=times.unit,
        model_offset=_model_offsets(plan, times.unit),
        staffing_options=options,
        multi_manning=multi_manning,
        is_safe=safety_check(plan) if has_risk else None,
    )


def solvers_objective(plan: Plan) -> Objective:
    """Return the objective to solve for. With one operator at each station, fewest operators is fewest stations."""
    if plan.objective == "min_operators" and plan.staffing == "single":
        return "min_stations"
    return plan.objective


def _as_columns(columns: list[list[int]], length: int, number_type: type) -> Ints:
    """Return a table with these columns, which has `length` rows even if there are none."""
    return np.array(columns, number_type).reshape(len(columns), length).T.copy()


def _station_count(plan: Plan) -> int:
    """Return the number of stations that is given, or else the most that any balance could need."""
    is_given = plan.is_count_fixed or (plan.terms.stations is not None and plan.staffing == "single")
    return plan.max_stations if is_given else plan.max_useful_stations


def _capacity(plan: Plan, times: StationSum, options: StaffingOptions | None) -> int:
    """Return the cycle time in the solvers' terms: the heaviest load allowed or, with staffing options, its score."""
    if options is None:
        return max(1, times.caps[0])
    cycle_time = plan.terms.cycle_time
    return options.score_within(None if cycle_time is None else cycle_time / times.unit)


def _model_offsets(plan: Plan, unit: Fraction) -> Floats:
    """Return, by [task, model], how far the model's time lies from the task's mean, times the root of its share.

    There are no columns unless the objective is `mixed_model`.
    """
    if plan.objective != "mixed_model":
        return np.zeros((len(plan.groups.members), 0))
    exact = plan.line.exact
    shares = np.array(exact.shares, dtype=np.float64)
    numerator, denominator = (exact.model_tick / unit).as_integer_ratio()
    times_by_model = []
    for model_ticks in zip(*exact.by_model, strict=True):
        times_by_model.append([ticks * numerator / denominator for ticks in plan.groups.sums(model_ticks)])
    times = np.array(times_by_model).T.copy()
    mean_times = times @ shares
    offsets: Floats = (times - mean_times[:, None]) * np.sqrt(shares)
    return offsets


def to_case(plan: Plan, problem: Problem, solution: Solution) -> Case:
    """Translate a solver's balance into the caller's terms, for the checker."""
    numbers = (solution.station + 1).tolist()
    assignment = {task.id: numbers[group] for task, group in zip(plan.line.tasks, plan.groups.group_of, strict=True)}
    choices = Choices()
    if problem.staffing_options and solution.option is not None:
        choices = _staffing_choices(problem.staffing_options, solution.option)
    if solution.schedule:
        choices = Choices(agendas=_agendas(plan, problem, numbers, solution.schedule))
    return make_case(plan.line, assignment, replace(plan.terms, stations=solution.stations), choices)


def _staffing_choices(options: StaffingOptions, option: Ints) -> Choices:
    """Return the person, or the number of parallel stations, of each station that has anybody."""
    staffed = {number: chosen for number, chosen in enumerate(option.tolist(), start=1) if options.headcount[chosen]}
    if options.is_roster:
        return Choices(people={number: options.person[chosen] for number, chosen in staffed.items()})
    return Choices(copies={number: int(options.headcount[chosen]) for number, chosen in staffed.items()})


def _agendas(plan: Plan, problem: Problem, numbers: list[int], schedule: Schedule) -> dict[int, list[Agenda]]:
    """Return, by station number, each operator's tasks in order with their times. `numbers` has each task's station."""
    time = problem.network.time.tolist()
    start = schedule.start.tolist()
    operator_slots = schedule.operator_slots.tolist()
    steps: dict[tuple[int, int], list[AgendaStep]] = defaultdict(list)  # by station number and operator slot
    for task in in_working_order(time, start):
        (place,) = plan.groups.members[task]
        step = AgendaStep(
            plan.line.tasks[place].id, start[task] * problem.unit, (start[task] + time[task]) * problem.unit
        )
        for slot in slots_in(operator_slots[task]):
            steps[numbers[task], slot].append(step)
    agendas = defaultdict(list)
    for number, slot in sorted(steps):
        side = SIDES[slot] if plan.terms.layout == "two_sided" else None
        agendas[number].append(Agenda(side, steps[number, slot]))
    return dict(agendas)


def from_case(plan: Plan, problem: Problem, case: Case) -> tuple[Ints, Ints | None, Schedule | None]:
    """Translate a balance that breaks no rule for the solvers: its stations, its staffing options and its schedule."""
    first_task_ids = [plan.line.tasks[group[0]].id for group in plan.groups.members]
    station = np.array([case.assignment[task_id] - 1 for task_id in first_task_ids], np.int64)
    if problem.multi_manning:
        return station, None, _schedule_of(plan, problem, case)
    options = problem.staffing_options
    if options is None:
        return station, None, None
    option = np.full(case.station_count, options.vacant)
    for number, parallel_stations in case.choices.copies.items():
        option[number - 1] = parallel_stations - 1
    for number, person in case.choices.people.items():
        option[number - 1] = options.person.index(person)
    return station, option, None


def _schedule_of(plan: Plan, problem: Problem, case: Case) -> Schedule:
    """Return the operator slots of each task. The starts stay in the caller's unit, and serve only as an order."""
    schedule = Schedule(np.zeros(problem.size, np.int64), np.zeros(problem.size, object))
    for agendas in case.choices.agendas.values():
        for index, agenda in enumerate(agendas):
            slot = SIDES.index(agenda.side) if agenda.side else index
            for step in agenda.steps:
                task = plan.groups.group_of[plan.line.position[step.task]]
                schedule.operator_slots[task] |= 1 << slot
                schedule.start[task] = step.start
    return schedule
