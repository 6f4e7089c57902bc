"""What every suite shares: the flags, the public instances, and solving one of them."""

import csv
import random
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from balancing import Line, Request, Result, read_line, solve

RESULTS = Path(__file__).parent / "results"


@dataclass(frozen=True)
class Instance:
    graph: str
    request: dict[str, Any]
    known: dict[str, str]

    @property
    def name(self) -> str:
        caps = (f"{field[0]}={self.request[field]}" for field in ("cycle_time", "stations") if field in self.request)
        return " ".join([self.graph, *caps])


@dataclass(frozen=True)
class Setup:
    data: Path | None
    sample: int | None
    only: str
    time_limit: float
    threads: int
    peers: bool
    renumber: int
    against: Path | None

    @property
    def other_checkout(self) -> Path:
        if self.against is None:
            raise SystemExit("this suite needs --against, the folder of another checkout")
        return self.against

    @property
    def folder(self) -> Path:
        if self.data is None:
            raise SystemExit("this suite needs --data; docs/benchmarks.md describes the folder")
        return self.data

    def answers(self, table: str, *given: str, **request: Any) -> list[Instance]:
        """The rows of a table of answers, with the columns `given` as the request."""
        with (self.folder / "answers" / f"{table}.csv").open() as file:
            rows = list(csv.DictReader(file))
        return [Instance(row["graph"], request | {name: int(row[name]) for name in given}, row) for row in rows]

    def chosen(self, instances: Sequence[Instance], default: int | None = None) -> list[Instance]:
        instances = [instance for instance in instances if re.search(self.only, instance.name)]
        count = min(len(instances), self.sample or default or len(instances))
        return [instances[place * len(instances) // count] for place in range(count)]

    def line(self, graph: str) -> Line:
        """The tasks are shuffled, so that no result rests on the files' numbering."""
        file = f"otto/{graph}.alb" if graph.startswith("otto") else f"scholl/{graph}.IN2"
        line = read_line((self.folder / file).read_bytes()).line
        tasks = random.Random(self.renumber).sample(line.tasks, len(line.tasks)) if self.renumber else line.tasks
        return Line(tasks=tasks)

    def solve(self, line: Line, **request: Any) -> Result:
        return solve(line, Request.model_validate({"time_limit": self.time_limit, "threads": self.threads} | request))


def describe(result: Result) -> str:
    value, bound = (f"{number:.10g}" if number is not None else "-" for number in (result.value, result.lower_bound))
    return f"{result.outcome:10} {value:>11}  bound {bound:>11} {result.seconds:7.3f} s"


def share(flags: Sequence[object]) -> str:
    return f"{sum(map(bool, flags))} of {len(flags)}"
