"""Scoring a caller's own balance."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice
from typing import Annotated

from pydantic import Field

from balancing.model.balance import Balance
from balancing.model.faults import Fault, InvalidInput, fault, nearest_hint, refusal
from balancing.model.insertion import Insertion
from balancing.model.limits import DEFAULT_LIMITS, MOST_AT_ONCE, Limits, past_limit
from balancing.model.line import Line
from balancing.model.parsing import MOST_FAULTS
from balancing.model.quantities import Count, Label, Name, Positive, TaskId
from balancing.model.request import MOST_COPIES, Assignment, Conditions
from balancing.scoring.case import Choices, Terms
from balancing.scoring.defaults import make_case
from balancing.scoring.measurement import build_balance
from balancing.scoring.scheduling.drafts import DraftOperator, draft_faults, drafted_stations
from balancing.scoring.terms import term_faults

StationNumber = Annotated[int, Field(ge=1, le=10**9)]  # as a key, which JSON makes a string


class Proposal(Conditions):
    """A caller's own balance, to be scored. Copies, people, legs and times that it leaves out are chosen to suit."""

    name: Label | None = Field(None, description="A label for the balance.")
    assignment: Assignment | None = Field(None, description="Station by task id. The default is `current_station`.")
    new_stations: list[Count] | None = Field(
        None, description="Those that are inserted among today's. The line's pins and stations are renumbered to suit."
    )
    cycle_time: Positive | None = None
    stations: Count | None = None
    peak_time: Positive | None = None
    copies: dict[StationNumber, Annotated[Count, Field(le=MOST_COPIES)]] = Field(
        {}, description="By station, with `parallel`."
    )
    people: dict[StationNumber, Name] = Field({}, description="Who of the roster stands at each station.")
    return_tasks: list[TaskId] | None = Field(None, description="On a U-line, all the tasks done on the way back.")
    schedule: dict[StationNumber, Annotated[list[DraftOperator], Field(max_length=MOST_AT_ONCE)]] = Field(
        {}, description="By station: who does what, where operators work at once. Its tasks need no `assignment`."
    )


def evaluate(line: Line, proposal: Proposal | None = None, limits: Limits = DEFAULT_LIMITS) -> Balance:
    """Score an assignment of a valid line. Broken rules are listed in the balance, not raised."""
    proposal = proposal or Proposal()
    if proposal.new_stations is None:
        return _evaluate(line, proposal, limits)
    new = set(proposal.new_stations)
    if faults := past_limit("station", max(new, default=0), limits.stations, "new_stations"):
        raise InvalidInput(faults)
    named = max([0, *new, *(proposal.assignment or {}).values(), *proposal.schedule])
    count = proposal.stations or max(named, max(line.current_stations().values(), default=0) + len(new))
    if max(new, default=0) > count:
        raise refusal(
            "station_out_of_range", f"new_stations names station {max(new)}, but the line has {count}", "new_stations"
        )
    insertion = Insertion.of([number in new for number in range(1, min(count, limits.stations) + 1)])
    balance = _evaluate(insertion.renumbered(line), proposal.model_copy(update={"stations": count}), limits)
    insertion.mark(balance)
    return balance


def _evaluate(line: Line, proposal: Proposal, limits: Limits) -> Balance:
    assignment = line.current_stations() if proposal.assignment is None else proposal.assignment
    assignment = assignment | drafted_stations(proposal.schedule)
    terms = replace(
        Terms.of(proposal, line),
        cycle_time=Fraction(proposal.cycle_time) if proposal.cycle_time else None,
        stations=proposal.stations,
        peak_time=Fraction(proposal.peak_time) if proposal.peak_time else None,
    )
    people = {person.name: number for number, person in enumerate(line.roster)}
    faults = chain(
        _faults(line, proposal, assignment, limits),
        _choice_faults(line, proposal, people),
        term_faults(line, terms),
        draft_faults(line, terms, proposal.schedule, proposal.assignment or {}),
    )
    if found := list(islice(faults, MOST_FAULTS)):
        raise InvalidInput(found)
    choices = Choices(
        copies=proposal.copies,
        people={station: people[name] for station, name in proposal.people.items()},
        returning=None if proposal.return_tasks is None else set(proposal.return_tasks),
    )
    balance = build_balance(make_case(line, assignment, terms, choices, proposal.schedule))
    balance.name = proposal.name
    return balance


def _faults(line: Line, proposal: Proposal, assignment: Mapping[str, int], limits: Limits) -> Iterator[Fault]:
    for task in proposal.assignment or ():
        if task not in line.position:
            yield fault("unknown_task", f"assignment names the unknown task {task}", "assignment", task)
    yield from past_limit("stations", proposal.stations or 0, limits.stations, "stations")
    yield from past_limit("station", max(assignment.values(), default=0), limits.stations, "assignment")
    if not assignment:
        yield fault("missing_field", "give an assignment, or tasks with a current_station", "assignment")
    last = max([proposal.stations or 0, *assignment.values()])
    for field, stations in (("copies", proposal.copies), ("people", proposal.people), ("schedule", proposal.schedule)):
        for station in (station for station in stations if station > last):
            yield fault(
                "station_out_of_range", f"{field} names station {station}, but the line has {last}", field, station
            )


def _choice_faults(line: Line, proposal: Proposal, people: Mapping[str, int]) -> Iterator[Fault]:
    if proposal.copies and not proposal.parallel:
        yield fault("missing_field", "copies need parallel, which says how many a station may have", "parallel")
    if proposal.return_tasks is not None and proposal.layout != "u":
        yield fault("conflicting_fields", "return_tasks needs the layout u", "return_tasks")
    for entry, task in enumerate(proposal.return_tasks or ()):
        if task not in line.position:
            yield fault("unknown_task", f"return_tasks names the unknown task {task}", "return_tasks", entry)
    for station, name in proposal.people.items():
        if name not in people:
            hint = nearest_hint(name, people) if people else ": the line has none"
            yield fault("unknown_person", f"{name} is not on the roster{hint}", "people", station)
