"""This module defines the questions that the reader asks when a file can be understood in more than one way.

Each question offers choices, and each choice holds the reading options that select it. The caller answers by sending
the same files again with those options. Questions come with a successful import, or with an `Unreadable` error.
"""

from collections.abc import Iterable

from pydantic import Field

from balancing.formats.reading.grids import Grid
from balancing.model.balance import Output
from balancing.model.faults import Fault, InvalidInput

OptionValue = str | int | list[str]


class Choice(Output):
    """One answer to a question, with the reading options that select it."""

    label: str
    options: dict[str, OptionValue] = Field(
        description="Send these options with the same files, in addition to the options sent before."
    )


class Question(Output):
    """Something that a file leaves open, with the ways to settle it."""

    code: str = Field(description="A stable name for the kind of doubt.")
    detail: str
    choices: list[Choice] = Field(description="If the file was read despite the doubt, the first choice was used.")


def choice(label: str, **options: OptionValue) -> Choice:
    """Return a choice whose reading options are the keyword arguments."""
    return Choice(label=label, options=options)


class Unreadable(InvalidInput):
    """A file was refused. Answering its `questions` may let it be read.

    `grid` is a preview of the table, if the reader got far enough to make one.
    """

    def __init__(self, faults: Iterable[Fault], questions: Iterable[Question] = ()) -> None:
        super().__init__(faults)
        self.questions = list(questions)
        self.grid: Grid | None = None
