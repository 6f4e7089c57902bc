"""Writing users' text safely, and ending a command with a clear error."""

import io
import re
import sys
from collections.abc import Iterable
from typing import NoReturn

import typer

NO_BALANCE, BAD_INPUT = 1, 2


def harmless(text: str) -> str:
    """Users' text without the control characters that a terminal would obey."""
    return re.sub("[\x00-\x1f\x7f-\x9f]", " ", text)


def fail(*causes: object, code: int = BAD_INPUT, after: Iterable[str] = ()) -> NoReturn:
    for cause in causes:
        print(f"error: {harmless(str(cause))}", file=sys.stderr)
    for text in after:
        print(harmless(text), file=sys.stderr)
    raise typer.Exit(code)


def write_any_text() -> None:
    """Redirected on Windows, output is in a code page that lacks most of the world's letters. UTF-8 has them all."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
