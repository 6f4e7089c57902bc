"""Small lines, written briefly or drawn at random."""

import json
import random
from pathlib import Path

from hypothesis import strategies as st

import balancing
from balancing import InvalidInput, Proposal, Request, Task, evaluate, parse_line


def line_of(times, arcs="", **fields):
    """Tasks "1", "2", ... with arcs written as "1-3 2-3". Per-task fields are given as {task number: value}."""
    tasks = [{"id": str(number), "predecessors": []} for number in range(1, len(times) + 1)]
    for task, time in zip(tasks, times, strict=True):
        task["times" if isinstance(time, dict) else "time"] = time
    for before, after in (arc.split("-") for arc in arcs.split()):
        tasks[int(after) - 1]["predecessors"].append(before)
    for name in Task.model_fields.keys() - {"id", "name"}:
        for number, value in fields.pop(name, {}).items():
            tasks[number - 1][name] = value
    return {"tasks": tasks} | fields


IMAT = line_of([11, 11, 48, 38, 53, 10, 76, 8, 8, 75], "1-7 1-8 2-5 2-9 3-4 4-6 5-6 6-7 7-10 8-10 9-10")


POLO, CAB = (
    json.loads((Path(__file__).parents[2] / "examples" / f"{name}.json").read_text())
    for name in ("polo-shirt", "truck-cab")
)

# Something of every kind. Its tasks stand as a U would have them.
EQUIPPED = line_of(
    [3, 20, 7],
    "1-2 2-3",
    equipment={1: ["press"], 2: ["saw"], 3: ["saw"]},
    uses={1: {"space": 1.5}, 3: {"space": 2}},
    current_station={1: 1, 2: 2, 3: 1},
    stations=[{"name": "=ST<010>", "equipment": ["press"]}],
)
CREW = [{"name": "A", "pace": 2}, {"name": "<B>", "times": {"1": 2}, "cannot": ["2"]}]

# A crew, then a wait on the right for the left.
SIDED = line_of([2, 4, 3], "1-2 2-3", crew={1: 2}, side={2: "left", 3: "right"}, area={2: "=<roof>"})

QUICK = {"line": IMAT, "stations": 4}


def random_line(size, seed=0, times=(1, 100), arcs_per_task=1.2, reach=15):
    draw = random.Random(seed)
    arcs = [
        f"{draw.randint(max(1, task - reach), task - 1)}-{task}"
        for task in range(2, size + 1)
        for _ in range(int(arcs_per_task + draw.random()))
    ]
    return line_of([draw.randint(*times) for _ in range(size)], " ".join(arcs))


# Its tasks take about half a station, so nothing proves it soon: a job on it runs until it is stopped.
HARD = {"line": random_line(300, times=(300, 700), reach=40), "stations": 140, "objective": "smoothness"}


def solve(line, **request):
    return balancing.solve(parse_line(line, layout=request.get("layout", "straight")), Request.model_validate(request))


def agendas(station):
    return [(one.side, [(task.id, task.start, task.end) for task in one.tasks]) for one in station.schedule]


def faults_of(action, *arguments, **keywords):
    try:
        action(*arguments, **keywords)
    except InvalidInput as error:
        return error.faults
    raise AssertionError("it was accepted")


def codes_of(action, *arguments, **keywords):
    return sorted(fault.code for fault in faults_of(action, *arguments, **keywords))


@st.composite
def small_lines(draw, most_tasks=7, restricted=False, mixed=False, running=False):
    """Zero times, equal times and decimals are all likely, and the tasks come in any order."""
    dice = random.Random(draw(st.integers(0, 2**32)))
    size = dice.choice([dice.randint(1, most_tasks), most_tasks])
    divisor, longest, density = dice.choice([1, 1, 10]), dice.choice([3, 9, 30]), dice.choice([0, 0.15, 0.3, 0.6])
    numbers = range(1, size + 1)

    def time():
        return dice.randint(0, longest) / divisor

    def some(chance, value):
        return {number: value() for number in numbers if dice.random() < chance}

    def groups(chance):
        count = sum(dice.random() < chance for _ in range(2)) if size > 2 else 0
        return [[str(number) for number in dice.sample(numbers, dice.choice([2, 2, 3]))] for _ in range(count)]

    fields = {}
    if restricted:
        zones = some(dice.choice([0, 0.15, 0.3]), lambda: dice.sample(range(1, 5), dice.randint(1, 3)))
        fields = {"allowed_stations": zones, "together": groups(0.2), "apart": groups(0.45)}
    if running:
        homes = sorted(dice.randint(1, 4) for _ in numbers)
        homes = {number: dice.choice([home] * 6 + [dice.randint(1, 4)]) for number, home in enumerate(homes, 1)}
        fields["current_station"] = {
            number: home for number, home in homes.items() if number == 1 or dice.random() < 0.9
        }
    if mixed:
        fields["models"] = [{"name": "a", "share": dice.randint(1, 3)}, {"name": "b"}]
    arcs = [f"{one}-{other}" for other in numbers for one in range(1, other) if dice.random() < density]
    line = line_of([{"a": time(), "b": time()} if mixed else time() for _ in numbers], " ".join(arcs), **fields)
    dice.shuffle(line["tasks"])
    return line


def balance_of(line, at, **fields):
    assignment = {str(task): station for task, station in enumerate(at, start=1) if station}
    return evaluate(
        parse_line(line, layout=fields.get("layout", "straight")),
        Proposal.model_validate({"assignment": assignment} | fields),
    )


LINES = {
    "free": small_lines(),
    "restricted": small_lines(6, restricted=True),
    "peak_time": small_lines(6, mixed=True),
    "max_moves": small_lines(6, running=True),
    "everything": small_lines(6, restricted=True, mixed=True, running=True),
}


def loads_of(result):
    return [station.load for station in result.balance.stations]


RUNNING = line_of([6, 5, 3], "1-2", current_station={1: 1, 2: 1, 3: 2}, name='Ölpumpe "7"\r\nX-Evil: 1')


def _awkward(dice):
    """One way in which a spreadsheet makes a plain time long."""
    factor = dice.uniform(0.5, 2)
    return dice.choice(
        [
            lambda time: time / 60,
            lambda time: time * factor,
            lambda time: time * dice.uniform(0.9, 1.1),
            lambda time: round(time / 7, 9),
            lambda time: time * 0.1 * 3,
            lambda time: time + dice.choice([0, 1e-12]),
            lambda time: time * dice.choice([1e-9, 1, 1e9]),
            lambda time: round(time * factor, 3),
        ]
    )


@st.composite
def awkward(draw, lines):
    """The same line with many digits, or huge and tiny times, and shares such as thirds."""
    line, dice = draw(lines), random.Random(draw(st.integers(0, 2**32)))
    change = _awkward(dice)
    for task in line["tasks"]:
        if "times" in task:
            task["times"] = {name: change(time) for name, time in task["times"].items()}
        else:
            task["time"] = change(task["time"])
    for model in line.get("models", ()):
        model["share"] = dice.choice([1, 2, 1 / 3, dice.random() + 0.01])
    return line
