"""This module scores a balance that a user proposes, without running a solver.

A proposal that cannot be understood, such as one that names an unknown task, is refused with a list of faults. A
proposal that merely breaks rules is scored, and the resulting balance lists its violations.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice
from typing import Annotated

from pydantic import Field

from balancing.model.balance import Balance
from balancing.model.faults import Fault, InvalidInput, fault, nearest_hint, refusal
from balancing.model.insertion import Insertion
from balancing.model.limits import DEFAULT_LIMITS, MAX_OPERATORS_PER_STATION, Limits, past_limit
from balancing.model.line import Line
from balancing.model.parsing import MAX_FAULTS
from balancing.model.quantities import Count, Label, Name, Positive, TaskId
from balancing.model.request import MAX_PARALLEL_STATIONS, Assignment, Conditions
from balancing.scoring.case import Choices, Terms
from balancing.scoring.defaults import make_case
from balancing.scoring.measurement import build_balance
from balancing.scoring.scheduling.drafts import DraftOperator, draft_faults, drafted_stations
from balancing.scoring.terms import term_faults

# This is a station's number as a dictionary key. It is not a strict integer, because JSON keys are strings.
StationNumber = Annotated[int, Field(ge=1, le=10**9)]


class Proposal(Conditions):
    """Your own balance, to be scored. Any copies, people, legs and times that you leave out are chosen to suit it."""

    name: Label | None = Field(None, description="A label for the balance.")
    assignment: Assignment | None = Field(None, description="Station by task id. The default is `current_station`.")
    new_stations: list[Count] | None = Field(
        None, description="Those that are inserted among today's. The line's pins and stations are renumbered to suit."
    )
    cycle_time: Positive | None = None
    stations: Count | None = None
    peak_time: Positive | None = None
    copies: dict[StationNumber, Annotated[Count, Field(le=MAX_PARALLEL_STATIONS)]] = Field(
        {}, description="By station, with `parallel`."
    )
    people: dict[StationNumber, Name] = Field({}, description="Who of the roster stands at each station.")
    return_tasks: list[TaskId] | None = Field(None, description="On a U-line, all the tasks done on the way back.")
    schedule: dict[StationNumber, Annotated[list[DraftOperator], Field(max_length=MAX_OPERATORS_PER_STATION)]] = Field(
        {}, description="By station: who does what, where operators work at once. Its tasks need no `assignment`."
    )


def evaluate(line: Line, proposal: Proposal | None = None, limits: Limits = DEFAULT_LIMITS) -> Balance:
    """Check and measure a proposed assignment of a valid line, or the tasks' current stations if none is proposed.

    Broken rules are listed in the balance, not raised. `InvalidInput` is raised if the proposal makes no sense for the
    line or exceeds `limits`.
    """
    proposal = proposal or Proposal()
    if proposal.new_stations is None:
        return _score_proposal(line, proposal, limits)
    return _score_with_new_stations(line, proposal, set(proposal.new_stations), limits)


def _score_with_new_stations(line: Line, proposal: Proposal, new_stations: set[int], limits: Limits) -> Balance:
    """Score a proposal that inserts stations into a running line.

    The proposal numbers the stations as they are after the insertion, so the line's zones and current stations are
    renumbered to match. Each station of the result also shows its number on the running line.
    """
    last_new_station = max(new_stations, default=0)
    if faults := past_limit("station", last_new_station, limits.stations, "new_stations"):
        raise InvalidInput(faults)
    station_count = proposal.stations or _implied_station_count(line, proposal, new_stations)
    if last_new_station > station_count:
        detail = f"new_stations names station {last_new_station}, but the line has {station_count}"
        raise refusal("station_out_of_range", detail, "new_stations")

    # A count above the limit is refused only during scoring, so it must not decide the length of this list.
    numbers = range(1, min(station_count, limits.stations) + 1)
    insertion = Insertion.of([number in new_stations for number in numbers])
    proposal = proposal.model_copy(update={"stations": station_count})
    balance = _score_proposal(insertion.renumber_line(line), proposal, limits)
    insertion.mark(balance)
    return balance


def _implied_station_count(line: Line, proposal: Proposal, new_stations: set[int]) -> int:
    """Return the number of current and new stations together, or the highest that the proposal names, if higher."""
    assignment = proposal.assignment or {}
    last_named_station = max([0, *new_stations, *assignment.values(), *proposal.schedule])
    current_count = max(line.current_stations().values(), default=0)
    return max(last_named_station, current_count + len(new_stations))


def _score_proposal(line: Line, proposal: Proposal, limits: Limits) -> Balance:
    """Validate a proposal, make the choices that it leaves open, and return the checked and measured balance."""
    assignment = line.current_stations() if proposal.assignment is None else proposal.assignment
    assignment = assignment | drafted_stations(proposal.schedule)
    terms = replace(
        Terms.from_conditions(proposal, line),
        cycle_time=Fraction(proposal.cycle_time) if proposal.cycle_time else None,
        stations=proposal.stations,
        peak_time=Fraction(proposal.peak_time) if proposal.peak_time else None,
    )
    person_by_name = {person.name: index for index, person in enumerate(line.roster)}

    all_faults = chain(
        _assignment_faults(line, proposal, assignment, limits),
        _choice_faults(line, proposal, person_by_name),
        term_faults(line, terms),
        draft_faults(line, terms, proposal.schedule, proposal.assignment or {}),
    )
    if faults := list(islice(all_faults, MAX_FAULTS)):
        raise InvalidInput(faults)

    choices = Choices(
        copies=proposal.copies,
        people={station: person_by_name[name] for station, name in proposal.people.items()},
        returning=None if proposal.return_tasks is None else set(proposal.return_tasks),
    )
    case = make_case(line, assignment, terms, choices, drafts=proposal.schedule)
    balance = build_balance(case)
    balance.name = proposal.name
    return balance


def _assignment_faults(
    line: Line, proposal: Proposal, assignment: Mapping[str, int], limits: Limits
) -> Iterator[Fault]:
    """Yield a fault for each unknown task, for an empty assignment, and for each station number that is too high.

    `assignment` is the one that will be scored, which includes the tasks of the proposal's schedule.
    """
    for task_id in proposal.assignment or ():
        if task_id not in line.position:
            yield fault("unknown_task", f"assignment names the unknown task {task_id}", "assignment", task_id)
    stated_count = proposal.stations or 0
    last_assigned_station = max(assignment.values(), default=0)
    yield from past_limit("stations", stated_count, limits.stations, "stations")
    yield from past_limit("station", last_assigned_station, limits.stations, "assignment")
    if not assignment:
        yield fault("missing_field", "give an assignment, or tasks with a current_station", "assignment")

    station_count = max(stated_count, last_assigned_station)
    for field, stations in (("copies", proposal.copies), ("people", proposal.people), ("schedule", proposal.schedule)):
        for station in stations:
            if station > station_count:
                detail = f"{field} names station {station}, but the line has {station_count}"
                yield fault("station_out_of_range", detail, field, station)


def _choice_faults(line: Line, proposal: Proposal, person_by_name: Mapping[str, int]) -> Iterator[Fault]:
    """Yield a fault for copies or legs that this kind of line lacks, and for unknown return tasks and people."""
    if proposal.copies and not proposal.parallel:
        yield fault("missing_field", "copies need parallel, which says how many a station may have", "parallel")
    if proposal.return_tasks is not None and proposal.layout != "u":
        yield fault("conflicting_fields", "return_tasks needs the layout u", "return_tasks")
    for index, task_id in enumerate(proposal.return_tasks or ()):
        if task_id not in line.position:
            yield fault("unknown_task", f"return_tasks names the unknown task {task_id}", "return_tasks", index)
    for station, name in proposal.people.items():
        if name not in person_by_name:
            hint = nearest_hint(name, person_by_name) if person_by_name else ": the line has none"
            yield fault("unknown_person", f"{name} is not on the roster{hint}", "people", station)
