"""The harness gives every suite the command line's flags, the public instances, and a way to solve them.

The data folder holds Scholl's and Otto's precedence graphs, and CSV tables of known answers in `answers/`. A row of
such a table names a graph, the caps to solve it with, and the best known values. docs/benchmarks.md lists the columns.
"""

import csv
import random
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from balancing import Line, Request, Result, read_line, solve

THIS_CHECKOUT = Path(__file__).parents[1]
RESULTS_FOLDER = Path(__file__).parent / "results"


@dataclass(frozen=True)
class Instance:
    """A line to balance, the request to balance it with, and what is known about the answer."""

    graph: str  # This is the name of one of Scholl's or Otto's graphs, or of a file that holds the line.
    request: dict[str, Any] = field(default_factory=dict)
    answer: dict[str, str] = field(default_factory=dict)  # This is the instance's row in a table of known answers.

    @property
    def name(self) -> str:
        """Return the graph's name with the requested cycle time and stations, as in "HESKIA c=138 s=8"."""
        name = self.graph
        if "cycle_time" in self.request:
            name += f" c={self.request['cycle_time']}"
        if "stations" in self.request:
            name += f" s={self.request['stations']}"
        return name


@dataclass(frozen=True)
class Harness:
    """The command line's flags, one in each field, with the methods that load and solve instances as they say."""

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
        """Return the checkout to compare this one with, or exit if `--against` was not given."""
        if self.against is None:
            raise SystemExit("this suite needs --against, the folder of another checkout")
        return self.against

    @property
    def data_folder(self) -> Path:
        """Return the folder of instances and known answers, or exit if `--data` was not given."""
        if self.data is None:
            raise SystemExit("this suite needs --data; docs/benchmarks.md describes the folder")
        return self.data

    def read_answers(self, table: str) -> list[dict[str, str]]:
        """Return the rows of the named table of known answers."""
        with (self.data_folder / "answers" / f"{table}.csv").open() as file:
            return list(csv.DictReader(file))

    def read_instances(self, table: str, *request_columns: str, **common_fields: Any) -> list[Instance]:
        """Return an instance for each row of a table of known answers.

        Its request consists of `common_fields` and of the row's whole numbers in `request_columns`.
        """
        instances = []
        for row in self.read_answers(table):
            row_fields = {column: int(row[column]) for column in request_columns}
            instances.append(Instance(row["graph"], common_fields | row_fields, row))
        return instances

    def read_scholl_type1(self, **common_fields: Any) -> list[Instance]:
        """Return Scholl's type 1 instances, each with its cycle time and `common_fields` as the request."""
        instances = self.read_instances("min_stations", "cycle_time", **common_fields)
        return [instance for instance in instances if not is_otto_graph(instance.graph)]

    def select(self, instances: Sequence[Instance], default_sample: int | None = None) -> list[Instance]:
        """Return an evenly spaced sample of the instances whose names match `--only`.

        The sample's size is `--sample`, or else `default_sample`. With neither, every match is returned.
        """
        matches = [instance for instance in instances if re.search(self.only, instance.name)]
        wanted = self.sample or default_sample or len(matches)
        count = min(len(matches), wanted)
        return [matches[index * len(matches) // count] for index in range(count)]

    def read_graph(self, graph: str) -> Line:
        """Return one of Scholl's or Otto's graphs as a line.

        Unless `--renumber` is 0, the tasks are shuffled, so that no result rests on their order in the file.
        """
        file = f"otto/{graph}.alb" if is_otto_graph(graph) else f"scholl/{graph}.IN2"
        tasks = read_line((self.data_folder / file).read_bytes()).line.tasks
        if self.renumber:
            tasks = self.shuffle(tasks)
        return Line(tasks=tasks)

    def shuffle(self, tasks: Sequence[Any]) -> list[Any]:
        """Return the tasks in a random order, with `--renumber` as the seed."""
        return random.Random(self.renumber).sample(tasks, len(tasks))

    def build_request(self, **fields: Any) -> Request:
        """Return a request with these fields. The time limit and the threads default to the flags."""
        defaults = {"time_limit": self.time_limit, "threads": self.threads}
        return Request.model_validate(defaults | fields)

    def solve(self, line: Line, **fields: Any) -> Result:
        """Balance the line with these request fields. The time limit and the threads default to the flags."""
        return solve(line, self.build_request(**fields))


def is_otto_graph(graph: str) -> bool:
    """Return whether the name is that of one of Otto's graphs rather than one of Scholl's."""
    return graph.startswith("otto")


def format_result(result: Result) -> str:
    """Return a result's outcome, value, bound and seconds as columns of a fixed width."""
    value = _format_number(result.value)
    bound = _format_number(result.lower_bound)
    return f"{result.outcome:10} {value:>11}  bound {bound:>11} {result.seconds:7.3f} s"


def _format_number(number: float | None) -> str:
    return "-" if number is None else f"{number:.10g}"


def format_count(conditions: Sequence[bool]) -> str:
    """Return how many of the conditions hold, as in "7 of 10"."""
    return f"{sum(conditions)} of {len(conditions)}"
