"""Reading files: every public one, and workbooks as they grow."""

import csv
import io
import time
import zipfile
from collections import Counter
from pathlib import Path

from balancing import InvalidInput, Line, Proposal, evaluate, export, parse_line, read_line
from balancing.model.summary import summarise
from benchmarks.harness import Setup, share
from tests.support.answering import answers, reading_of
from tests.support.lines import random_line


def files(setup: Setup) -> None:
    """Instances are checked against a bare reading of their numbers; tables, against an `expected.csv`."""
    verdicts = []
    for path in sorted(
        [*setup.folder.glob("scholl/*"), *setup.folder.glob("otto/*"), *setup.folder.glob("two_sided/*/P*")]
    ):
        rows = [
            row.split()
            for row in path.read_text("latin-1").partition("-1,-1")[0].replace(",", " , ").splitlines()
            if row.strip()
        ]
        numbers = [row for row in rows if all(word.isdigit() or word == "," for word in row)]
        times = [int(row[-1]) for row in numbers if len(row) == 2] or [
            int(row[0]) for row in numbers[1 : int(rows[0][0]) + 1]
        ]
        arcs = {(row[0], row[2]) for row in numbers if len(row) == 3 and row[0] != "0"}
        line = read_line(path.read_bytes()).line
        read = {(before, task.id) for task in line.tasks for before in task.predecessors}
        verdicts.append([task.time for task in line.tasks] == times and read == arcs)
    print(f"Instances read rightly: {share(verdicts)}")
    for tables in (setup.folder.parent / "tables", setup.folder.parent / "cases" / "tables"):
        with (tables / "expected.csv").open(encoding="utf-8") as file:
            outcomes = {row["file"]: _outcome(tables / row["file"], row) for row in csv.DictReader(file)}
        print(tables, dict(Counter(outcomes.values())), *(name for name, how in outcomes.items() if how == "WRONG"))


def _outcome(path: Path, expected: dict[str, str]) -> str:
    """`how` says whether a question may be needed (`ask`), or must not even be asked (`clean`)."""
    wanted, how = (int(expected["tasks"]), int(expected["arcs"]), float(expected["total_time"])), expected.get("how")

    def distance(line: Line) -> int:
        summary = summarise(line)
        return int((summary.tasks, summary.arcs, round(summary.total_time, 6)) != wanted)

    content = [(path.name, path.read_bytes())]
    options, questions = answers(content, distance), reading_of(content, {})[1]
    if options is None or (options and how != "ask") or (questions and how not in ("ask", "read")):
        return "WRONG"
    return "right with an answer" if options else "right"


def workbooks(setup: Setup) -> None:
    for size in (100, 1250, 2500, 5000, 10_000):
        line = parse_line(random_line(size))
        balance = evaluate(line, Proposal(assignment={task.id: 1 + int(task.id) // 10 for task in line.tasks}))
        content, began = export(line, balance, "xlsx"), time.monotonic()
        read_line(content)
        seconds = time.monotonic() - began
        print(f"{size:6} tasks: {seconds:.3f} s, {1e6 * seconds / size:.0f} µs a task")
    bomb = io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(300 * 2**20))
    began = time.monotonic()
    try:
        read_line(bomb.getvalue())
    except InvalidInput as error:
        print(f"300 MB unpacked: refused in {1000 * (time.monotonic() - began):.1f} ms ({error})")
