"""These suites check that every public file is read correctly, and time the import of workbooks as they grow.

When a table is ambiguous, the product's reader asks a question and offers choices, each of which sets some options
for reading it again. A table may therefore be read correctly at once, or only after an answer.
"""

import csv
import io
import time
import zipfile
from collections import Counter
from pathlib import Path

from balancing import InvalidInput, Line, Proposal, evaluate, export, parse_line, read_line
from balancing.model.summary import summarise
from benchmarks.harness import Harness, format_count
from tests.support.answering import answers, reading_of
from tests.support.lines import random_line

_INSTANCE_PATTERNS = ("scholl/*", "otto/*", "two_sided/*/P*")
_END_OF_ARCS = "-1,-1"


def run_files(harness: Harness) -> None:
    """Check the instance files against an independent parser, and each folder of tables against its `expected.csv`."""
    folder = harness.data_folder
    paths = sorted(path for pattern in _INSTANCE_PATTERNS for path in folder.glob(pattern))
    print(f"Instances read rightly: {format_count([_is_instance_read_correctly(path) for path in paths])}")

    for tables in (folder.parent / "tables", folder.parent / "cases" / "tables"):
        with (tables / "expected.csv").open(encoding="utf-8") as file:
            verdicts = {row["file"]: _judge_table(tables / row["file"], row) for row in csv.DictReader(file)}
        wrong_files = [name for name, verdict in verdicts.items() if verdict == "WRONG"]
        print(tables, dict(Counter(verdicts.values())), *wrong_files)


def _is_instance_read_correctly(path: Path) -> bool:
    """Return whether the product reads the same times and arcs from an instance file as `_parse_instance` does."""
    expected_times, expected_arcs = _parse_instance(path.read_text("latin-1"))
    line = read_line(path.read_bytes()).line
    times = [task.time for task in line.tasks]
    arcs = {(predecessor, task.id) for task in line.tasks for predecessor in task.predecessors}
    return times == expected_times and arcs == expected_arcs


def _parse_instance(text: str) -> tuple[list[int], set[tuple[str, str]]]:
    """Return the task times and the arcs of an instance file, judging each row of numbers by its shape alone.

    A row "3,7" is an arc. In Otto's format, a row "3 25" gives a task and its time. Scholl's format has no such rows:
    it starts with the number of tasks, and then gives each time on a row of its own.
    """
    body, _, _ = text.partition(_END_OF_ARCS)
    lone_numbers = []
    times = []
    arcs = set()
    for row in body.splitlines():
        words = row.replace(",", " , ").split()
        if not all(word.isdigit() or word == "," for word in words):
            continue
        match words:
            case [number]:
                lone_numbers.append(int(number))
            case [_task, task_time]:
                times.append(int(task_time))
            # A row such as "0,268" is not an arc, but the graph's order strength with a decimal comma.
            case [predecessor, ",", successor] if predecessor != "0":
                arcs.add((predecessor, successor))
    if not times:
        task_count, *later_numbers = lone_numbers
        times = later_numbers[:task_count]
    return times, arcs


def _judge_table(path: Path, expected: dict[str, str]) -> str:
    """Read a table, and return "right", "right with an answer" or "WRONG".

    `expected` is the table's row of `expected.csv`, with its tasks, arcs and total time. If its column `how` is "ask",
    the table may need an answer. If it is "read", the reader may ask but must be right without an answer. Otherwise
    the reader must not even ask.
    """
    expected_totals = (int(expected["tasks"]), int(expected["arcs"]), float(expected["total_time"]))

    def distance_from_expected(line: Line) -> int:
        summary = summarise(line)
        totals = (summary.tasks, summary.arcs, round(summary.total_time, 6))
        return 0 if totals == expected_totals else 1

    files = [(path.name, path.read_bytes())]
    needed_options = answers(files, distance_from_expected)
    _, questions = reading_of(files, {})
    may_need_answer = expected.get("how") == "ask"
    may_ask = expected.get("how") in ("ask", "read")
    if needed_options is None:  # None of the choices leads to the expected line.
        return "WRONG"
    if questions and not may_ask:
        return "WRONG"
    if not needed_options:
        return "right"
    return "right with an answer" if may_need_answer else "WRONG"


def run_workbooks(_harness: Harness) -> None:
    """Time the import of exported workbooks of up to 10,000 tasks, and the refusal of a zip bomb."""
    for task_count in (100, 1250, 2500, 5000, 10_000):
        line = parse_line(random_line(task_count))
        ten_per_station = {task.id: 1 + int(task.id) // 10 for task in line.tasks}
        workbook = export(line, evaluate(line, Proposal(assignment=ten_per_station)), "xlsx")
        started_at = time.monotonic()
        read_line(workbook)
        seconds = time.monotonic() - started_at
        print(f"{task_count:6} tasks: {seconds:.3f} s, {1e6 * seconds / task_count:.0f} µs a task")

    bomb = io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(300 * 2**20))
    started_at = time.monotonic()
    try:
        read_line(bomb.getvalue())
    except InvalidInput as error:
        print(f"300 MB unpacked: refused in {1000 * (time.monotonic() - started_at):.1f} ms ({error})")
