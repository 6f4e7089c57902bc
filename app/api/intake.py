"""This module parses a posted body that holds both a line and a request about it, and collects the faults of both.

The body gives its line either in full, as `line`, or by the id of a stored one, as `line_id`. All its other fields are
the request. A fault is one thing that is wrong with the input, with a JSON pointer to its place. Parsing goes on after
a fault, with whatever could be read, so that one 422 reply can list every fault.
"""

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
from balancing.model.parsing import MAX_FAULTS, parse_as
from balancing.model.request import Layout
from balancing.model.validation import inspect_line
from balancing.planning.analysis import LineAnalysis

RequestT = TypeVar("RequestT", JobRequest, BalanceRequest)


@dataclass
class ParsedBody(Generic[RequestT]):
    """As much of a posted line and request as could be read, and the faults that have been found in each so far."""

    request: RequestT  # Its malformed fields are left out.
    line: Line | None  # None if nothing of the line could be read
    line_faults: list[Fault]
    request_faults: list[Fault]
    _contradictions_by_layout: dict[Layout, list[Fault]] = field(default_factory=dict)

    @property
    def faults(self) -> list[Fault]:
        """Return the faults of the line, followed by those of the request."""
        return self.line_faults + self.request_faults

    @cached_property
    def analysis(self) -> LineAnalysis | None:
        """Return what planning derives from the line alone, or None if the line is missing or has faults.

        It is kept, so that all the variants of a study share it.
        """
        if self.line is None or self.line_faults:
            return None
        return LineAnalysis(self.line)

    def contradictions_on(self, layout: Layout) -> list[Fault]:
        """List the line's rules that contradict each other on this layout. Each layout is examined only once."""
        if layout not in self._contradictions_by_layout:
            self._contradictions_by_layout[layout] = _find_contradictions(self.line, layout)
        return self._contradictions_by_layout[layout]

    def add_request_faults(self, faults: list[Fault]) -> None:
        """Add faults that later checks have found in the parsed request.

        If malformed fields were left out of the request, those checks may take them for missing. Reports of missing
        fields are then dropped.
        """
        has_malformed_fields = bool(self.request_faults)
        if has_malformed_fields:
            faults = [new_fault for new_fault in faults if new_fault.code != "missing_field"]
        self.request_faults += faults

    def line_to_store(self) -> str | NewLine:
        """Return the id of the stored line that the body names, or else its inline line, ready to be stored.

        Raise `InvalidInput` if the body has any fault.
        """
        if self.faults or self.line is None:
            raise InvalidInput(self.faults)
        if self.request.line_id:
            return self.request.line_id
        return NewLine.of(self.line, layout=self.request.layout)


def parse_body(
    model: type[RequestT], data: dict[str, Any], workspace: Workspace, limits: Limits
) -> ParsedBody[RequestT]:
    """Parse a body's request as `model`, and parse or load its line. Collect the faults rather than raise them."""
    request_fields = {name: value for name, value in data.items() if name != "line"}
    request, request_faults = _parse_request(model, request_fields)

    has_line = data.get("line") is not None
    # Parsing drops both a blank id, which counts as none, and a malformed one, which counts as given.
    has_malformed_line_id = any(request_fault.pointer == "/line_id" for request_fault in request_faults)
    has_line_id = request.line_id is not None or has_malformed_line_id
    line: Line | None = None
    if has_line and has_line_id:
        line_faults = [fault("conflicting_fields", "give line or line_id, not both", "line")]
    elif has_line:
        line, faults_within_line = inspect_line(data["line"], limits, request.layout)
        line_faults = [line_fault.under("/line") for line_fault in faults_within_line]
    elif has_line_id:
        line, line_faults = _load_line(workspace, request.line_id, request.layout)
    else:
        line_faults = [fault("missing_field", "give line or line_id", "line")]
    return ParsedBody(request, line, line_faults, request_faults)


def _parse_request(model: type[RequestT], fields: dict[str, Any]) -> tuple[RequestT, list[Fault]]:
    """Return the request, without any malformed fields, and the faults of those fields."""
    try:
        return parse_as(model, fields), []
    except InvalidInput as error:
        return _parse_valid_fields(model, fields), error.faults


def _parse_valid_fields(model: type[RequestT], fields: dict[str, Any]) -> RequestT:
    """Build a request from only those fields that are valid on their own, so that checking can go on."""
    valid_fields = {}
    for name in model.model_fields.keys() & fields.keys():
        try:
            parse_as(model, {name: fields[name]})
        except InvalidInput:
            continue
        valid_fields[name] = fields[name]
    return model.model_validate(valid_fields)


def _load_line(workspace: Workspace, line_id: str | None, layout: Layout) -> tuple[Line | None, list[Fault]]:
    """Return a stored line, or None if there is none with this id, and its faults on this layout."""
    if not line_id:  # The id was malformed, which is already among the request's faults.
        return None, []
    try:
        line, _ = lines.get(workspace, line_id)
    except NotFound as error:
        return None, [fault("unknown_line", str(error), "line_id")]
    # The line was checked when it was stored, but perhaps as a U-line, which allows more pins and groups.
    return line, _find_contradictions(line, layout)


def _find_contradictions(line: Line | None, layout: Layout) -> list[Fault]:
    """List the rules of a line that contradict each other on this layout, as faults that point into `/line`."""
    if line is None:
        return []
    first_contradictions = islice(contradictions(line, layout), MAX_FAULTS)
    return [contradiction.under("/line") for contradiction in first_contradictions]
