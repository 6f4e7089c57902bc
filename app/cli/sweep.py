"""This module carries out `linebalance solve --sweep`, which solves one line for each of several values of one cap.

The cap is the number of stations, the number of operators or the cycle time. The answer for each value is either a
result, or the `InvalidInput` with which that request was refused, as when a task is longer than the cycle time.
"""

import json
import re
import threading
from decimal import Decimal
from pathlib import Path
from typing import Any

import typer

from app.cli.display import print_sweep
from app.cli.errors import EXIT_BAD_INPUT, EXIT_NO_BALANCE, fail
from app.cli.solve_command import solve_with_progress
from app.cli.solve_input import SolveInput, print_warnings, read_input, reporting_input_errors
from balancing import InvalidInput, Request, Result
from balancing.model.parsing import parse_as
from balancing.model.quantities import Number, plain

_CAP_NAMES = ("stations", "operators", "cycle_time")
_MAX_VALUES = 200
_NUMBER = r"\d{1,12}(?:\.\d{1,12})?"
# This matches FIRST, FIRST-LAST and FIRST-LAST:STEP. Two dots may stand for the dash.
_RANGE = re.compile(rf"(?P<first>{_NUMBER})(?:(?:-|\.\.)(?P<last>{_NUMBER})(?::(?P<step>{_NUMBER}))?)?", re.ASCII)

_AnswersByValue = dict[Number, Result | InvalidInput]


def sweep_files(
    files: list[Path], flags: dict[str, Any], read_options: list[tuple[str, str]], sweep: tuple[str, str], as_json: bool
) -> None:
    """Solve the line in the files for each value of a cap, and print a row for each.

    `sweep` is the cap's name and the text of its values, such as ("stations", "5-8"). `flags` holds the other flags
    under the names of the request's fields, and `read_options` the name and the value of each `--read` flag. A value
    that is refused gets a row that says why. The command exits with an error code if no value gives a balance.
    """
    name_as_typed, values_text = sweep
    cap_name = name_as_typed.replace("-", "_")
    values = _parse_values(values_text)
    if cap_name not in _CAP_NAMES:
        fail(f"--sweep takes one of {', '.join(_CAP_NAMES)}")
    if flags[cap_name] is not None:
        fail(f"--sweep sets {cap_name}, so leave out --{cap_name.replace('_', '-')}")

    with reporting_input_errors():
        # Without any cap, `read_input` would fall back on those that the file suggests. So the first value is passed as
        # if it had been typed as a flag, and each solve then replaces it.
        solve_input = read_input(files, flags | {cap_name: str(values[0])}, read_options)
        print_warnings(solve_input.imported.warnings, solve_input.imported)
        answers = _solve_for_each_value(solve_input, cap_name, values)
        _raise_if_all_refused_alike(answers)

    if as_json:
        rows = [{cap_name: value, **_json_fields(answer)} for value, answer in answers.items()]
        print(json.dumps(rows, indent=2))
    else:
        print_sweep(cap_name, answers)

    results = [answer for answer in answers.values() if isinstance(answer, Result)]
    if not results:
        raise typer.Exit(EXIT_BAD_INPUT)
    if not any(result.balance for result in results):
        raise typer.Exit(EXIT_NO_BALANCE)


def _solve_for_each_value(solve_input: SolveInput, cap_name: str, values: list[Number]) -> _AnswersByValue:
    """Solve with the cap at each value in turn. Ctrl-C during a search ends the sweep with the answers so far."""
    answers: _AnswersByValue = {}
    stop = threading.Event()
    for value in values:
        if stop.is_set():
            break
        try:
            request = parse_as(Request, solve_input.request_fields | {cap_name: value})
            answers[value] = solve_with_progress(solve_input.imported.line, request, solve_input.limits, stop)
        except InvalidInput as refusal:
            answers[value] = refusal
    return answers


def _raise_if_all_refused_alike(answers: _AnswersByValue) -> None:
    """Raise the refusal if every value was refused with the same message, since a table would only repeat it."""
    refusals = [answer for answer in answers.values() if isinstance(answer, InvalidInput)]
    messages = {str(refusal) for refusal in refusals}
    if len(refusals) == len(answers) and len(messages) == 1:
        raise refusals[0]


def _parse_values(text: str) -> list[Number]:
    """Expand comma-separated numbers and ranges, such as `4,6-8,10-20:5`, into their values in order, without repeats.

    End the command with an error if a part is malformed, if a range does not rise, or if there are too many values.
    """
    values: list[Number] = []
    for part in text.split(","):
        match = _RANGE.fullmatch(part.strip())
        if match is None:
            fail(f"--sweep: '{part}' is not a number, FIRST-LAST or FIRST-LAST:STEP")
        # Decimals keep steps such as 0.1 exact.
        first = Decimal(match["first"])
        last = Decimal(match["last"] or first)
        step = Decimal(match["step"] or 1)

        values_left = _MAX_VALUES - len(values)
        if step == 0 or last < first or (last - first) / step >= values_left:
            fail(f"--sweep: a range must rise, and there may be {_MAX_VALUES} values at most")
        step_count = int((last - first) // step)
        values.extend(plain(first + index * step) for index in range(step_count + 1))
    return list(dict.fromkeys(values))


def _json_fields(answer: Result | InvalidInput) -> dict[str, Any]:
    """Return the fields `result` and `errors` of one row of the JSON output."""
    if isinstance(answer, Result):
        return {"result": answer.model_dump(mode="json"), "errors": []}
    return {"result": None, "errors": [fault.model_dump(exclude_none=True) for fault in answer.faults]}
