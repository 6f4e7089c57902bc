"""`linebalance solve --sweep`: one line, solved for each value of one cap."""

import json
import re
import threading
from decimal import Decimal
from pathlib import Path
from typing import Any

import typer

from app.cli.display import print_sweep
from app.cli.errors import BAD_INPUT, NO_BALANCE, fail
from app.cli.solve_command import failing_clearly, print_warnings, read_question, solve_here
from balancing import InvalidInput, Request, Result
from balancing.model.parsing import parse_as
from balancing.model.quantities import Number, plain

_CAPS = ("stations", "operators", "cycle_time")
_MOST_VALUES = 200
_NUMBER = r"(\d{1,12}(?:\.\d{1,12})?)"
_RANGE = re.compile(rf"{_NUMBER}(?:(?:-|\.\.){_NUMBER}(?::{_NUMBER})?)?", re.ASCII)


def sweep_file(
    files: list[Path], flags: dict[str, Any], read: list[tuple[str, str]], sweep: tuple[str, str], as_json: bool
) -> None:
    """A value that is refused gets a row that says why. Ctrl-C ends the sweep with the rows so far."""
    cap, values = sweep[0].replace("-", "_"), _values(sweep[1])
    if cap not in _CAPS:
        fail(f"--sweep takes one of {', '.join(_CAPS)}")
    if flags[cap] is not None:
        fail(f"--sweep sets {cap}, so leave out --{cap.replace('_', '-')}")
    outcomes, stop = dict[Number, Result | InvalidInput](), threading.Event()
    with failing_clearly():
        imported, fields, limits = read_question(files, flags | {cap: str(values[0])}, read)
        print_warnings(imported.warnings, imported)
        for value in (value for value in values if not stop.is_set()):
            try:
                outcomes[value] = solve_here(imported.line, parse_as(Request, fields | {cap: value}), limits, stop)
            except InvalidInput as refusal:
                outcomes[value] = refusal
        refusals = [outcome for outcome in outcomes.values() if isinstance(outcome, InvalidInput)]
        if len(refusals) == len(outcomes) and len(set(map(str, refusals))) == 1:
            raise refusals[0]
    results = [outcome for outcome in outcomes.values() if isinstance(outcome, Result)]
    if as_json:
        print(json.dumps([{cap: value} | _as_json(outcome) for value, outcome in outcomes.items()], indent=2))
    else:
        print_sweep(cap, outcomes)
    if not any(result.balance for result in results):
        raise typer.Exit(NO_BALANCE if results else BAD_INPUT)


def _values(text: str) -> list[Number]:
    values = list[Number]()
    for part in text.split(","):
        if not (numbers := _RANGE.fullmatch(part.strip())):
            fail(f"--sweep: '{part}' is not a number, FIRST-LAST or FIRST-LAST:STEP")
        first, last, step = map(Decimal, (numbers[1], numbers[2] or numbers[1], numbers[3] or 1))
        if not step or not 0 <= (last - first) / step < _MOST_VALUES - len(values):
            fail(f"--sweep: a range must rise, and there may be {_MOST_VALUES} values at most")
        values += (plain(first + step * count) for count in range(int((last - first) // step) + 1))
    return list(dict.fromkeys(values))


def _as_json(outcome: Result | InvalidInput) -> dict[str, Any]:
    if isinstance(outcome, Result):
        return {"result": outcome.model_dump(mode="json"), "errors": []}
    return {"result": None, "errors": [one.model_dump(exclude_none=True) for one in outcome.faults]}
