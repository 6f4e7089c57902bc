"""Checking a body that holds a line and a question together, so that one 422 lists the faults of both."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any, Generic, TypeVar

from app.api.requests import BalanceRequest, JobRequest
from app.store import NotFound, Workspace, lines
from app.store.lines import NewLine
from balancing import Fault, InvalidInput, Limits, Line
from balancing.model.contradictions import contradictions
from balancing.model.faults import fault
from balancing.model.parsing import MOST_FAULTS, parse_as
from balancing.model.request import Layout
from balancing.model.validation import inspect_line
from balancing.planning.analysis import LineAnalysis

Question = TypeVar("Question", JobRequest, BalanceRequest)


@dataclass
class Intake(Generic[Question]):
    question: Question  # without its malformed fields
    line: Line | None  # as much as could be read
    line_faults: list[Fault]
    question_faults: list[Fault]
    _contradictions: dict[Layout, list[Fault]] = field(default_factory=dict)

    @property
    def faults(self) -> list[Fault]:
        return self.line_faults + self.question_faults

    @cached_property
    def analysis(self) -> LineAnalysis | None:
        """What planning knows of the line, which all of a study's variants share. None if the line has faults."""
        return LineAnalysis(self.line) if self.line and not self.line_faults else None

    def contradictions_on(self, layout: Layout) -> list[Fault]:
        """List the line's rules that contradict each other on this layout. Each layout is looked at only once."""
        if layout not in self._contradictions:
            self._contradictions[layout] = _contradictions(self.line, layout)
        return self._contradictions[layout]

    def add(self, faults: list[Fault]) -> None:
        """Add faults of meaning. A field that was dropped as malformed is not also missing."""
        has_gaps = bool(self.question_faults)
        self.question_faults += [found for found in faults if not (has_gaps and found.code == "missing_field")]

    def line_to_store(self) -> str | NewLine:
        """Return the line's id or, if it came inline, the line. Raise `InvalidInput` if anything was wrong."""
        if self.faults or self.line is None:
            raise InvalidInput(self.faults)
        return self.question.line_id or NewLine.of(self.line, layout=self.question.layout)


def take_in(model: type[Question], data: dict[str, Any], workspace: Workspace, limits: Limits) -> Intake[Question]:
    rest = {name: value for name, value in data.items() if name != "line"}
    try:
        question, question_faults = parse_as(model, rest), []
    except InvalidInput as error:
        question, question_faults = _salvage(model, rest), error.faults
    if (data.get("line") is None) == (data.get("line_id") in (None, "")):
        is_missing = data.get("line") is None
        code, detail = ("missing_field", "") if is_missing else ("conflicting_fields", ", not both")
        return Intake(question, None, [fault(code, f"give line or line_id{detail}", "line")], question_faults)
    if data.get("line") is not None:
        line, faults = inspect_line(data["line"], limits, question.layout)
        return Intake(question, line, [found.under("/line") for found in faults], question_faults)
    try:
        stored = lines.get(workspace, question.line_id)[0] if question.line_id else None
    except NotFound as error:
        return Intake(question, None, [fault("unknown_line", str(error), "line_id")], question_faults)
    # It may have been stored as a U, which allows more pins and groups.
    return Intake(question, stored, _contradictions(stored, question.layout), question_faults)


def _contradictions(line: Line | None, layout: Layout) -> list[Fault]:
    clashes = islice(contradictions(line, layout), MOST_FAULTS) if line else ()
    return [clash.under("/line") for clash in clashes]


def _salvage(model: type[Question], data: dict[str, Any]) -> Question:
    sound = {}
    for name in model.model_fields.keys() & data.keys():
        try:
            parse_as(model, {name: data[name]})
        except InvalidInput:
            continue
        sound[name] = data[name]
    return model.model_validate(sound)
