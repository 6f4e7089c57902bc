"""What is to be said about a file: its faults, what deserves a look, and what it leaves open."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from balancing.formats.reading.questions import Choice, Question, Unreadable
from balancing.model.faults import Fault

_MOST_CHOICES = 40


@dataclass
class Notes:
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    def ask(self, code: str, detail: str, choices: Iterable[Choice]) -> None:
        """`detail` is a warning too, so it says what was done for now. That is the first choice."""
        distinct: dict[str, Choice] = {}
        for one in choices:
            distinct.setdefault(str(sorted(one.options.items())), one)
        self.questions.append(Question(code=code, detail=detail, choices=list(distinct.values())[:_MOST_CHOICES]))

    def refusal(self, fault: Fault, code: str = "", choices: Iterable[Choice] = ()) -> Unreadable:
        """For a doubt that no reading can go past."""
        if offered := list(choices):
            self.ask(code, f"{fault.detail[0].upper()}{fault.detail.partition('; give')[0][1:]}.", offered)
        return Unreadable([fault], self.questions)
