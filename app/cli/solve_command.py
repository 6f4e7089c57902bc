"""This module carries out `linebalance solve`, which balances a line from a file in this process, without a server."""

import signal
import threading
from pathlib import Path
from typing import Any

import typer

import balancing
from app.cli.display import print_json, print_result
from app.cli.errors import EXIT_NO_BALANCE
from app.cli.progress import progress_display
from app.cli.solve_input import print_warnings, read_input, reporting_input_errors
from balancing import Limits, Line, Request, Result
from balancing.model.parsing import parse_as
from balancing.planning.resolution import make_plan
from balancing.solving.quick_start import prepare_command, prove_without_kernels


def solve_files(
    files: list[Path], flags: dict[str, Any], read_options: list[tuple[str, str]], out: Path | None, as_json: bool
) -> None:
    """Balance the line in the files, print the result, and also write it to `out` if that is given.

    `flags` holds the command's flags under the names of the request's fields, and `read_options` the name and the
    value of each `--read` flag. The command exits with an error code if the input is bad or there is no balance.
    """
    with reporting_input_errors():
        imported, request_fields, limits = read_input(files, flags, read_options)
        request = parse_as(Request, request_fields)
        result = solve_with_progress(imported.line, request, limits, stop=threading.Event())

        all_warnings = imported.warnings + result.warnings
        result.warnings = list(dict.fromkeys(all_warnings))  # The reader and the solver may give the same warning.
        print_warnings(result.warnings, imported)
        if as_json:
            print_json(result)
        else:
            print_result(imported.line, result)
        if out:
            _write_result(out, imported.line, result)
    if result.balance is None:
        raise typer.Exit(EXIT_NO_BALANCE)


def solve_with_progress(line: Line, request: Request, limits: Limits, stop: threading.Event) -> Result:
    """Solve a request while showing its progress, or raise `InvalidInput`.

    A small line is first tried without the compiled solvers, which take longer to load than it takes to solve.
    During the full search, Ctrl-C sets `stop`, which ends the search with its best result so far.
    """
    plan = make_plan(line, request, limits)  # This checks the request, so that a refusal need not wait for solvers.
    if result := prove_without_kernels(plan, request):
        return result
    with progress_display(float(request.time_limit)) as display:
        prepare_command(plan)
        display.start_clock()
        previous_handler = signal.signal(signal.SIGINT, lambda *_: stop.set())
        try:
            return balancing.solve(line, request, on_progress=display.show_result, stop=stop, limits=limits)
        finally:
            signal.signal(signal.SIGINT, previous_handler)


def _write_result(out: Path, line: Line, result: Result) -> None:
    """Write a result in the format that the file's suffix names. Only JSON is written if there is no balance."""
    file_format: Any = out.suffix.lower().removeprefix(".")
    if file_format == "json":
        out.write_text(result.model_dump_json(indent=2), encoding="utf-8")
    elif result.balance:
        out.write_bytes(balancing.export(line, result.balance, file_format))
