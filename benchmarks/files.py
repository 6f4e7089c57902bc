"""Reading files: every public one, and workbooks as they grow."""

import csv
import io
import time
import zipfile

from balancing import InvalidInput, Proposal, evaluate, export, parse_line, read_line
from balancing.model.summary import summarise
from benchmarks.setup import Setup, share
from tests.support.lines import random_line


def files(setup: Setup) -> None:
    """Instances are checked against a bare reading of their numbers; tables, in `../tables`, against `expected.csv`."""
    verdicts = []
    for path in sorted([*setup.folder.glob("scholl/*"), *setup.folder.glob("otto/*")]):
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
    tables = setup.folder.parent / "tables"
    with (tables / "expected.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            summary = summarise(read_line((tables / row["file"]).read_bytes()).line)
            found = summary.tasks, summary.arcs, summary.total_time
            is_right = found == (int(row["tasks"]), int(row["arcs"]), float(row["total_time"]))
            print(f"{row['file']:32} {found} {'right' if is_right else 'WRONG'}")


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
