"""What a file leaves open, with the ways to settle it."""

from collections.abc import Iterable

from pydantic import Field

from balancing.formats.reading.grids import Grid
from balancing.model.balance import Output
from balancing.model.faults import Fault, InvalidInput

Option = str | int | list[str]


class Choice(Output):
    label: str
    options: dict[str, Option] = Field(description="Send these with the same files, added to those sent before.")


class Question(Output):
    code: str = Field(description="Stable name of the kind of doubt.")
    detail: str
    choices: list[Choice] = Field(description="Where the file was read all the same, the first is the one taken.")


def choice(label: str, **options: Option) -> Choice:
    return Choice(label=label, options=options)


class Unreadable(InvalidInput):
    """A file was refused. Answering its `questions` may let it be read."""

    def __init__(self, faults: Iterable[Fault], questions: Iterable[Question] = ()) -> None:
        super().__init__(faults)
        self.questions = list(questions)
        self.grid: Grid | None = None
