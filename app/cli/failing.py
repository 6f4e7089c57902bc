"""Ending a command with a clear error."""

import re
import sys
from typing import NoReturn

import typer

NO_BALANCE, BAD_INPUT = 1, 2


def harmless(text: str) -> str:
    """Users' text without the control characters that a terminal would obey."""
    return re.sub("[\x00-\x1f\x7f-\x9f]", " ", text)


def fail(*causes: object, code: int = BAD_INPUT) -> NoReturn:
    for cause in causes:
        print(f"error: {harmless(str(cause))}", file=sys.stderr)
    raise typer.Exit(code)
