"""This module ends a command with a clear error, and makes users' text safe to print."""

import io
import re
import sys
from collections.abc import Iterable
from typing import NoReturn

import typer

EXIT_NO_BALANCE = 1
EXIT_SERVICE_FAULT = 1
EXIT_BAD_INPUT = 2


def printable(text: str) -> str:
    """Return the text with a space in place of each control character, which a terminal might obey as a command."""
    return re.sub("[\x00-\x1f\x7f-\x9f]", " ", text)


def fail(*causes: object, exit_code: int = EXIT_BAD_INPUT, hints: Iterable[str] = ()) -> NoReturn:
    """End the command, after printing to stderr an `error:` line for each cause and then a line for each hint."""
    for cause in causes:
        print(f"error: {printable(str(cause))}", file=sys.stderr)
    for hint in hints:
        print(printable(hint), file=sys.stderr)
    raise typer.Exit(exit_code)


def make_output_accept_any_text() -> None:
    """Set up stdout and stderr so that no character can make printing fail.

    On Windows, redirected output uses a code page that lacks most of the world's letters, so redirected output is
    always switched to UTF-8. A terminal keeps its encoding, and shows a backslash escape for a character that it lacks.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
