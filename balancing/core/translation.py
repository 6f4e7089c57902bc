"""From a plan to the solvers' problem, and from their stations back to an assignment."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

import numpy as np

from balancing.core.multi_manning import Schedule, in_working_order, slots_in
from balancing.core.objectives import Solution
from balancing.core.problem import NO_LIMIT, Floats, Ints, Network, Problem
from balancing.core.rules import capped_sums, inverted, rule_fields, runs, safety_check
from balancing.core.staffing import least_times, make_multi_manning, make_staffing_options, time_measure
from balancing.model.line import SIDES
from balancing.model.request import Objective
from balancing.planning.plan import Plan
from balancing.scoring.case import Agenda, Case, Choices, Step
from balancing.scoring.defaults import make_case


def make_problem(plan: Plan) -> Problem:
    groups = plan.groups
    roster = plan.analysis.roster if plan.line.roster else None
    time = time_measure(plan, roster)
    fields = rule_fields(plan)
    staffing_options = make_staffing_options(plan, roster, time)
    multi_manning = make_multi_manning(plan)
    sums = capped_sums(plan, staffing_options, roster)
    has_risk = len(fields["variance"]) > 0
    kind = object if has_risk or any(measure.is_too_fine for measure in (time, *sums)) else np.int64
    staffing_options = staffing_options and replace(staffing_options, time=staffing_options.time.astype(kind))

    def columns(rows: list[list[int]], length: int) -> Ints:
        return np.array(rows, kind).reshape(len(rows), length).T.copy()

    sides = runs(groups.successors), runs(inverted(groups.successors, len(groups.members)))
    link_start, link = (np.stack(part) for part in zip(*sides, strict=True))
    network = Network(
        time=least_times(staffing_options) if staffing_options else np.array(time.values, kind),
        link_start=link_start,
        link=link,
        amount=columns([measure.values for measure in sums], len(groups.members)),
        limit=columns(
            [measure.caps for measure in sums],
            len(staffing_options.rates) if staffing_options else 2 if multi_manning else 1,
        ),
        **fields,
    )
    cycle_time = plan.terms.cycle_time
    return Problem(
        objective=solvers_objective(plan),
        network=network,
        stations=plan.most_stations
        if plan.is_count_fixed or (plan.terms.stations and not (staffing_options or multi_manning))
        else plan.most_useful_stations,
        least_stations=plan.least_stations,
        capacity=staffing_options.score_within(cycle_time and cycle_time / time.unit)
        if staffing_options
        else max(1, time.caps[0]),
        move_limit=NO_LIMIT if plan.terms.max_moves is None else min(plan.terms.max_moves, NO_LIMIT),
        unit=time.unit,
        model_offset=_model_offsets(plan, time.unit),
        staffing_options=staffing_options,
        multi_manning=multi_manning,
        is_safe=safety_check(plan) if has_risk else None,
    )


def solvers_objective(plan: Plan) -> Objective:
    return "min_stations" if plan.objective == "min_operators" and plan.staffing == "single" else plan.objective


def _model_offsets(plan: Plan, unit: Fraction) -> Floats:
    exact = plan.line.exact
    if plan.objective != "mixed_model":
        return np.zeros((len(plan.groups.members), 0))
    shares = np.array(exact.shares, dtype=np.float64)
    top, bottom = (exact.model_tick / unit).as_integer_ratio()
    columns = (plan.groups.sums(times) for times in zip(*exact.by_model, strict=True))
    times = np.array([[time * top / bottom for time in column] for column in columns]).T.copy()
    offsets: Floats = (times - (times @ shares)[:, None]) * np.sqrt(shares)
    return offsets


def to_case(plan: Plan, problem: Problem, solution: Solution) -> Case:
    numbers, choices = (solution.station + 1).tolist(), Choices()
    assignment = {task.id: numbers[group] for task, group in zip(plan.line.tasks, plan.groups.group_of, strict=True)}
    if (staffing_options := problem.staffing_options) and solution.option is not None:
        staffed = [
            (number, option)
            for number, option in enumerate(solution.option.tolist(), start=1)
            if staffing_options.headcount[option]
        ]
        if staffing_options.is_roster:
            choices = Choices(people={number: staffing_options.person[option] for number, option in staffed})
        else:
            choices = Choices(copies={number: int(staffing_options.headcount[option]) for number, option in staffed})
    if solution.schedule:
        choices = Choices(agendas=_agendas(plan, problem, numbers, solution.schedule))
    return make_case(plan.line, assignment, replace(plan.terms, stations=solution.stations), choices)


def _agendas(plan: Plan, problem: Problem, numbers: list[int], schedule: Schedule) -> dict[int, list[Agenda]]:
    time, start, operator_slots = (
        problem.network.time.tolist(),
        schedule.start.tolist(),
        schedule.operator_slots.tolist(),
    )
    steps: dict[tuple[int, int], list[Step]] = defaultdict(list)
    for task in in_working_order(time, start):
        name = plan.line.tasks[plan.groups.members[task][0]].id
        step = Step(name, start[task] * problem.unit, (start[task] + time[task]) * problem.unit)
        for seat in slots_in(operator_slots[task]):
            steps[numbers[task], seat].append(step)
    agendas = defaultdict(list)
    for number, seat in sorted(steps):
        agendas[number].append(Agenda(SIDES[seat] if plan.terms.layout == "two_sided" else None, steps[number, seat]))
    return dict(agendas)


def _schedule(plan: Plan, problem: Problem, case: Case) -> Schedule:
    schedule = Schedule(np.zeros(problem.size, np.int64), np.zeros(problem.size, object))
    for team in case.choices.agendas.values():
        for seat, agenda in enumerate(team):
            for step in agenda.steps:
                task = plan.groups.group_of[plan.line.position[step.task]]
                schedule.operator_slots[task] |= 1 << (SIDES.index(agenda.side) if agenda.side else seat)
                schedule.start[task] = step.start
    return schedule


def from_case(plan: Plan, problem: Problem, case: Case) -> tuple[Ints, Ints | None, Schedule | None]:
    """The stations, the crews and the schedule of a balance that breaks no rule."""
    station = np.array([case.assignment[plan.line.tasks[group[0]].id] - 1 for group in plan.groups.members], np.int64)
    if (staffing_options := problem.staffing_options) is None:
        return station, None, _schedule(plan, problem, case) if problem.multi_manning else None
    option = np.full(case.count, staffing_options.vacant)
    for number, copies in case.choices.copies.items():
        option[number - 1] = copies - 1
    for number, person in case.choices.people.items():
        option[number - 1] = staffing_options.person.index(person)
    return station, option, None
