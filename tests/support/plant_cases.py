"""Small lines of every kind with any mix of rules, and requests near the edge between feasible and not."""

import math
import random

from hypothesis import strategies as st

from tests.support.brute_force import model_times, planning_time
from tests.support.lines import line_of

KINDS = ("u", "parallel", "roster", "equipment", "limits", "risk")
MULTI_MANNED_KINDS = ("two_sided", "at_once")
RULES = ("pins", "groups", "models", "moves")
STAFFED_OBJECTIVES = ("min_operators", "min_stations", "min_cycle_time", "rebalance")
_EVEN_OBJECTIVES = ("smoothness", "mad", "lexicographic", "equal_piles", "efficiency")
_RIVALS = (("parallel", "roster", "risk", *MULTI_MANNED_KINDS), ("u", *MULTI_MANNED_KINDS))
_MACHINES = ("press", "saw", "drill")


@st.composite
def plant_cases(draw, *features, mixing=0.0, objectives=None, tasks=5):
    return plant_case(draw(st.integers(0, 2**32)), *features, mixing=mixing, objectives=objectives, tasks=tasks)


def plant_case(seed, *features, mixing=0.0, objectives=None, tasks=5):
    """A line and a request with these features, and each other one that goes with them by the chance `mixing`."""
    dice, chosen = random.Random(seed), set(features)
    for feature in dice.sample(KINDS + RULES, len(KINDS + RULES)):
        if dice.random() < mixing and all(len((chosen | {feature}) & set(rivals)) < 2 for rivals in _RIVALS):
            chosen.add(feature)
    is_staffed = bool(chosen & {"parallel", "roster", *MULTI_MANNED_KINDS})
    objective = dice.choice(objectives or STAFFED_OBJECTIVES + _EVEN_OBJECTIVES * (not is_staffed))
    case = _Case(dice, chosen | {"moves"} if objective == "rebalance" else chosen, objective, tasks)
    for feature in sorted(case.features - {"models"}):
        getattr(case, feature)()
    dice.shuffle(case.tasks)
    return case.line, case.request


class _Case:
    def __init__(self, dice, features, objective, size):
        self.dice, self.features, self.stations = dice, features, dice.choice([2, 3, 3, 4])
        size, density = dice.choice([size, size, dice.randint(2, size)]), dice.choice([0.1, 0.4, 0.7, 1])
        self.divisor, self.longest = dice.choice([1, 1, 10]), dice.choice([3, 9, 30])
        arcs = [f"{one}-{other}" for other in range(size + 1) for one in range(1, other) if dice.random() < density]
        times = [{"a": self.time(), "b": self.time()} if "models" in features else self.time() for _ in range(size)]
        self.line = line_of(times, " ".join(arcs))
        self.tasks, self.ids = self.line["tasks"], [str(number + 1) for number in range(size)]
        self.request = {"objective": objective, "threads": dice.choice([1, 2]), "seed": dice.randrange(4)}
        if "models" in features:
            self.line["models"] = [{"name": "a", "share": dice.randint(1, 3)}, {"name": "b"}]
            columns = zip(*(model_times(self.line, task) for task in self.tasks), strict=True)
            self.request["peak_time"] = max(map(self.tight_cap, columns))
        self._add_caps(objective)

    def _add_caps(self, objective):
        dice, request = self.dice, self.request
        if objective in ("min_stations", "min_operators", "rebalance") or "risk" in self.features or self.chance(0.3):
            request["cycle_time"] = self.tight_cap([planning_time(self.line, task) for task in self.tasks])
        is_anchored = self.features & {"pins", "moves", "equipment"}  # the oracle then needs an end to the line
        is_open = objective == "min_cycle_time" or ("cycle_time" in request and objective != "equal_piles")
        if objective == "efficiency":
            request["stations"] = {"min": dice.randint(1, self.stations), "max": self.stations}
        elif is_anchored or not is_open or self.chance(0.4):
            request["stations"] = self.stations
        if objective in STAFFED_OBJECTIVES and (self.chance(0.3) or not request.keys() & {"stations", "cycle_time"}):
            request["operators"] = self.stations + dice.randint(
                0, 3 if self.features & {"parallel", *MULTI_MANNED_KINDS} else 0
            )
        if objective == "min_cycle_time" and not request.keys() & {"stations", "operators"}:
            request["operators"] = self.stations

    def chance(self, share):
        return self.dice.random() < share

    def time(self):
        return self.dice.randint(0, self.longest) / self.divisor

    def tight_cap(self, values, is_a_time=True):
        copies = self.dice.choice([1, 1.5, 2, 3]) if is_a_time and "parallel" in self.features else 1
        heads = self.dice.choice([1, 1.5, 2, 3]) if is_a_time and self.features & set(MULTI_MANNED_KINDS) else 1
        least = max(*values, sum(values) / self.stations / heads) / copies
        return max(1, math.ceil(10 * least * self.dice.choice([1, 1.05, 1.15, 1.3, 1.6, 2]))) / 10

    def some(self, share, field, value):
        for task in self.tasks:
            if self.chance(share):
                task[field] = value()

    def u(self):
        self.request["layout"] = "u"

    def parallel(self):
        is_tight = "cycle_time" in self.request and self.chance(0.3)
        self.request["parallel"] = {"max": self.dice.choice([2, 3, 3]), "only_long_tasks": is_tight}
        self.some(0.15, "max_parallel", lambda: self.dice.randint(1, 2))

    def two_sided(self):
        self.request["layout"] = "two_sided"
        if self.chance(0.15):
            self.request["max_operators"] = 1
        self._teams(self.request.get("max_operators", 2))

    def at_once(self):
        self.request["max_operators"] = self.dice.choice([2, 2, 3])
        self._teams(self.request["max_operators"])

    def _teams(self, most):
        self.some(self.dice.choice([0.3, 0.8]), "side", lambda: self.dice.choice(["left", "right"]))
        self.some(self.dice.choice([0, 0.4, 0.8]), "area", lambda: self.dice.choice(["front", "front", "roof"]))
        self.some(self.dice.choice([0, 0, 0.3]), "crew", lambda: self.dice.randint(min(2, most), most))
        for task in self.tasks:
            task["predecessors"] = [other for other in task["predecessors"] if self.chance(0.6)]
            if "time" in task and self.chance(0.1):
                task["time"] = 0

    def roster(self):
        paces = self.dice.choice([[1], [1, 1, 2], [0.7, 0.85, 1, 1.1, 1.3], [55 / 60, 65 / 60, 1 / 3], [1e-6, 1, 1e6]])
        own, unable = self.dice.choice([0, 0.3, 1]), self.dice.choice([0, 0.15, 0.3])
        self.line["roster"] = []
        for number in range(self.stations + self.dice.choice([-1, 0, 0, 1])):
            cannot = [task for task in self.ids if self.chance(unable)]
            times = {task: self.time() for task in self.ids if task not in cannot and self.chance(own)}
            person = {"name": f"P{number}", "pace": self.dice.choice(paces), "times": times, "cannot": cannot}
            self.line["roster"].append(person)

    def equipment(self):
        self.some(0.7, "equipment", lambda: self.dice.sample(_MACHINES, self.dice.choice([1, 1, 1, 2])))
        self.tasks[0].setdefault("equipment", ["saw"])
        if self.chance(0.5):
            self.line["stations"] = [{"equipment": ["press"] * self.chance(0.5)} for _ in range(self.stations)]
        if self.chance(0.8):
            self.request["max_equipment"] = self.dice.choice([1, 2, 2])

    def limits(self):
        names = ["space", "strain"][: self.dice.randint(1, 2)]
        self.some(1, "uses", lambda: {name: self.time() for name in names})
        amounts = {name: [task["uses"][name] for task in self.tasks] for name in names}
        self.request["limits"] = {name: self.tight_cap(values, is_a_time=False) for name, values in amounts.items()}

    def risk(self):
        self.some(0.8, "time_sd", lambda: self.time() / 8)
        self.tasks[0].setdefault("time_sd", 0)
        self.request["cycle_time"] = round(self.request["cycle_time"] * self.dice.choice([1.1, 1.3]), 2)
        self.request["max_overrun_probability"] = self.dice.choice([0.01, 0.05, 0.2, 0.45, 0.6])

    def pins(self):
        self.some(0.25, "allowed_stations", lambda: self.dice.sample(range(1, 5), self.dice.randint(1, 3)))

    def groups(self):
        for kind, share in (("together", 0.35), ("apart", 0.45)):
            self.line[kind] = [self.dice.sample(self.ids, 2) for _ in range(2) if self.chance(share)]

    def moves(self):
        homes = iter(sorted(self.dice.randint(1, self.stations) for _ in self.tasks))
        self.some(0.9, "current_station", lambda: next(homes) if self.chance(0.8) else self.dice.randint(1, 3))
        self.tasks[0].setdefault("current_station", 1)
        if self.request["objective"] != "rebalance" or self.chance(0.3):
            self.request["max_moves"] = self.dice.randint(0, 4)
