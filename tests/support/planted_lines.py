"""Lines of 30 to 100 tasks that combine rules, staffing, layout and objective at random.

They are too long for brute force. So each is built around a planted balance with nearly full stations, and every rule
and cap is read off that balance. No bound may then lie above it.
"""

import math
import random
from dataclasses import dataclass, field

from balancing import Balance, Proposal, evaluate, parse_line
from tests.support.plant_cases import STAFFED_OBJECTIVES

# Each kind of line is a layout and a staffing.
KINDS_OF_LINE = (
    ("straight", "single"),
    ("u", "single"),
    ("straight", "parallel"),
    ("u", "parallel"),
    ("straight", "roster"),
    ("u", "roster"),
    ("straight", "multi_manned"),
    ("two_sided", "multi_manned"),
)
RULES = (
    "zones",
    "together",
    "apart",
    "peak_time",
    "max_moves",
    "fixed_equipment",
    "max_equipment",
    "limits",
    "risk",
    "operators",
)
_EVEN_LOADS = ("smoothness", "mad", "lexicographic", "equal_piles", "efficiency", "mixed_model")
_MACHINES = ("press", "saw", "drill", "oven", "welder", "lathe", "crane")
_AREAS = ("front", "rear", "roof")
_SIDES = ("left", "right")
_PROPOSAL_FIELDS = Proposal.model_fields.keys() - {"stations"}


@dataclass
class PlantedCase:
    line: dict
    request: dict
    planted: Balance | None  # None if a cap was drawn so tight that the planted balance breaks it


@dataclass
class _Placed:
    """A task, and where and when the planted balance does it."""

    task: dict
    station: int
    start: int
    end: int
    operators: list[int] = field(default_factory=lambda: [0])
    is_on_way_back: bool = False


def planted_case(seed, kind=None, rules=None):
    """Draw a case. The kind of line and the rules are drawn too, unless they are given."""
    dice = random.Random(seed)
    layout, staffing = kind or dice.choice(KINDS_OF_LINE)
    if rules is None:
        chance = dice.choice([0.1, 0.25, 0.5])
        rules = [rule for rule in RULES if dice.random() < chance]
    return _Builder(dice, layout, staffing, rules).build()


class _Builder:
    def __init__(self, dice, layout, staffing, rules):
        self.dice = dice
        self.layout = layout
        self.staffing = staffing
        self.rules = [rule for rule in rules if rule != "risk" or staffing == "single"]
        objectives = STAFFED_OBJECTIVES + _EVEN_LOADS if staffing == "single" else STAFFED_OBJECTIVES
        self.objective = dice.choice(objectives)
        self.cycle_time = dice.choice([30, 100, 1000])
        self.stations = 0
        self.placed = []
        self.line = {}
        self.request = {"objective": self.objective, "layout": layout}
        self.choices = {"copies": {}, "people": {}, "schedule": {}}

    def build(self):
        self._plant_stations()
        self._draw_precedence()
        if self.staffing == "roster":
            self._draw_abilities()
        if self.staffing == "multi_manned":
            self._draw_sides_and_areas()
        if "peak_time" in self.rules or self.objective == "mixed_model":
            self._split_times_between_models()
        if "max_moves" in self.rules or self.objective == "rebalance":
            self._draw_current_stations()
        self.line["tasks"] = [placed.task for placed in self.placed]
        self._draw_caps()
        for rule in self.rules:
            getattr(self, f"_add_{rule}")()
        if "cycle_time" in self.request and self._chance(0.15):
            self.request["cycle_time"] = math.floor(self.request["cycle_time"] * self.dice.uniform(0.9, 1))
        planted = self._planted_balance()
        return PlantedCase(self.line, self.request, None if planted.violations else planted)

    def _chance(self, share):
        return self.dice.random() < share

    def _some_tasks(self, share):
        return [placed for placed in self.placed if self._chance(share)]

    def _planted_balance(self):
        fields = {name: value for name, value in self.request.items() if name in _PROPOSAL_FIELDS}
        fields["assignment"] = {placed.task["id"]: placed.station for placed in self.placed}
        proposal = Proposal.model_validate(fields | self.choices)
        return evaluate(parse_line(self.line, layout=self.layout), proposal)

    # The planted balance

    def _plant_stations(self):
        size = self.dice.randint(30, 85)
        tasks_for_each_operator = self.dice.choice([2, 3, 5, 8])
        max_idle = self.dice.choice([0, 0.03, 0.1])
        max_operators = 2 if self.layout == "two_sided" else self.dice.choice([2, 3])
        if self.staffing == "parallel":
            self.request["parallel"] = {"max": max_operators, "only_long_tasks": False}
        if self.staffing == "multi_manned":
            self.request["max_operators"] = max_operators
        while len(self.placed) < size:
            self.stations += 1
            count = min(tasks_for_each_operator, 15 // max_operators)
            load = round(self.cycle_time * (1 - self.dice.uniform(0, max_idle)))
            if self.staffing == "multi_manned":
                self._plant_schedule(self.dice.randint(1, max_operators), load, count)
            else:
                self._plant_tasks(0, math.floor(load * self._staff_station(max_operators)), tasks_for_each_operator)

    def _staff_station(self, max_operators):
        """Choose who works at the last station. Return how many cycle times of work it can take."""
        if self.staffing == "parallel":
            copies = self.dice.choice([1, 1, *range(1, max_operators + 1)])
            self.choices["copies"][self.stations] = copies
            return copies
        if self.staffing == "roster":
            person = {"name": f"P{self.stations}", "pace": self.dice.choice([0.75, 1, 1, 1.25])}
            self.line.setdefault("roster", []).append(person)
            self.choices["people"][self.stations] = person["name"]
            return person["pace"]
        return 1

    def _plant_schedule(self, operators, load, count):
        first = len(self.placed)
        joint_end = self.dice.randint(1, load // 4) if operators > 1 and self._chance(0.2) else 0
        if joint_end:
            self._plant_tasks(0, joint_end, 1, operators=list(range(operators)))
            self.placed[-1].task["crew"] = operators
        for operator in range(operators):
            self._plant_tasks(joint_end, load, count, operators=[operator])
        self.choices["schedule"][self.stations] = [
            self._agenda(operator, self.placed[first:]) for operator in range(operators)
        ]

    def _agenda(self, operator, in_station):
        tasks = [
            {"id": placed.task["id"], "start": placed.start} for placed in in_station if operator in placed.operators
        ]
        return {"tasks": tasks, "side": _SIDES[operator] if self.layout == "two_sided" else None}

    def _plant_tasks(self, start, end, count, operators=(0,)):
        """Cut the time from `start` to `end` into about `count` tasks of the last station."""
        cuts = sorted({self.dice.randint(start + 1, end) for _ in range(count - 1)} | {end})
        for cut in cuts:
            task = {"id": f"T{len(self.placed) + 1}", "time": cut - start, "predecessors": []}
            is_on_way_back = self.layout == "u" and self._chance(0.4)
            self.placed.append(_Placed(task, self.stations, start, cut, list(operators), is_on_way_back))
            start = cut

    def _place_along_line(self, placed):
        return 2 * self.stations + 1 - placed.station if placed.is_on_way_back else placed.station

    def _draw_precedence(self):
        arcs_for_each_task = self.dice.choice([0.5, 1, 2])
        reach = self.dice.choice([5, 15, 40])
        in_order = sorted(self.placed, key=lambda placed: (self._place_along_line(placed), placed.start))
        for rank, placed in enumerate(in_order):
            recent = in_order[max(0, rank - reach) : rank]
            ended = [other for other in recent if not self._overlap(other, placed)]
            count = min(len(ended), int(arcs_for_each_task + self.dice.random()))
            placed.task["predecessors"] = [other.task["id"] for other in self.dice.sample(ended, count)]

    @staticmethod
    def _overlap(first, second):
        return first.station == second.station and first.start < second.end and second.start < first.end

    def _draw_abilities(self):
        share_with_own_time = self.dice.choice([0, 0.1, 0.5])
        for station, person in enumerate(self.line["roster"], start=1):
            elsewhere = [placed.task for placed in self.placed if placed.station != station]
            person["cannot"] = [task["id"] for task in elsewhere if self._chance(0.08)]
            person["times"] = {
                task["id"]: self.dice.randint(task["time"] // 2, 2 * task["time"])
                for task in elsewhere
                if task["id"] not in person["cannot"] and self._chance(share_with_own_time)
            }

    def _draw_sides_and_areas(self):
        for placed in self._some_tasks(self.dice.choice([0.3, 0.7]) if self.layout == "two_sided" else 0):
            placed.task["side"] = _SIDES[placed.operators[0]]
        for placed in self._some_tasks(self.dice.choice([0, 0.4])):
            taken = {other.task.get("area") for other in self.placed if self._overlap(other, placed)}
            if free := [area for area in _AREAS if area not in taken]:
                placed.task["area"] = self.dice.choice(free)

    def _split_times_between_models(self):
        self.line["models"] = [{"name": "basic"}, {"name": "sport"}]
        for placed in self.placed:
            time = placed.task.pop("time")
            difference = self.dice.randint(-(time // 3), time // 3)
            placed.task["times"] = {"basic": time - difference, "sport": time + difference}

    def _draw_current_stations(self):
        is_last_station_new = self._chance(0.3)
        last = self.stations - 1 if is_last_station_new else self.stations
        for placed in self.placed:
            shift = self.dice.choice([-2, -1, 1, 2]) if self._chance(0.15) else 0
            placed.task["current_station"] = max(1, min(last, placed.station + shift))
        if self.objective == "rebalance" and is_last_station_new:
            self.request["insert_stations"] = self._chance(0.5)

    # Caps and rules, which the planted balance all obeys

    def _draw_caps(self):
        needs_cycle_time = self.objective in ("min_stations", "min_operators", "rebalance")
        if needs_cycle_time or "risk" in self.rules or self._chance(0.3):
            self.request["cycle_time"] = self.cycle_time
        may_find_count = "cycle_time" in self.request and self.objective in ("smoothness", "mad", "lexicographic")
        if self.objective == "efficiency":
            self.request["stations"] = {"min": max(1, self.stations - 2), "max": self.stations + 1}
        elif not (needs_cycle_time or may_find_count) or self._chance(0.5):
            self.request["stations"] = self.stations
        if self.staffing == "parallel":
            self.request["parallel"]["only_long_tasks"] = "cycle_time" in self.request and self._chance(0.1)
            for placed in self._some_tasks(0.1):
                placed.task["max_parallel"] = self.choices["copies"][placed.station]

    def _add_zones(self):
        for placed in self._some_tasks(self.dice.choice([0.03, 0.15])):
            others = self.dice.sample(range(1, self.stations + 1), min(self.stations, self.dice.randint(0, 3)))
            placed.task["allowed_stations"] = sorted({placed.station, *others})

    def _pairs(self, share_a_station):
        pairs = []
        for first in self._some_tasks(0.08):
            others = [other for other in self.placed if (other.station == first.station) == share_a_station]
            if others and (second := self.dice.choice(others)) is not first:
                pairs.append([first.task["id"], second.task["id"]])
        return pairs

    def _add_together(self):
        self.line["together"] = self._pairs(share_a_station=True)

    def _add_apart(self):
        self.line["apart"] = self._pairs(share_a_station=False)

    def _add_peak_time(self):
        self.request["peak_time"] = math.ceil(self._planted_balance().metrics.peak_load)

    def _add_max_moves(self):
        moves = sum(placed.task["current_station"] != placed.station for placed in self.placed)
        self.request["max_moves"] = moves + self.dice.choice([0, 0, 3, 1000])

    def _add_fixed_equipment(self):
        self.line["stations"] = [{"equipment": ["pit"] if self._chance(0.5) else []} for _ in range(self.stations)]
        for placed in self._some_tasks(0.15):
            if self.line["stations"][placed.station - 1]["equipment"]:
                placed.task.setdefault("equipment", []).append("pit")

    def _add_max_equipment(self):
        kinds_in_a_station = self.dice.choice([1, 2, 3])
        machines = [self.dice.sample(_MACHINES, kinds_in_a_station) for _ in range(self.stations)]
        for placed in [self.placed[0], *self._some_tasks(self.dice.choice([0.4, 1]))]:
            placed.task.setdefault("equipment", []).append(self.dice.choice(machines[placed.station - 1]))
        self.request["max_equipment"] = max(len(station.equipment) for station in self._planted_balance().stations)

    def _add_limits(self):
        for placed in self.placed:
            placed.task["uses"] = {"space": self.dice.randint(1, 9)}
        self.request["limits"] = {"space": max(station.uses["space"] for station in self._planted_balance().stations)}

    def _add_risk(self):
        for placed in self.placed:
            placed.task["time_sd"] = round((placed.end - placed.start) * self.dice.uniform(0, 0.15), 2)
        self.request["cycle_time"] = math.ceil(1.15 * self.cycle_time)
        riskiest = max(station.overrun_probability for station in self._planted_balance().stations)
        self.request["max_overrun_probability"] = max(0.001, math.ceil(1000 * riskiest) / 1000)

    def _add_operators(self):
        if self.objective in STAFFED_OBJECTIVES:
            self.request["operators"] = self._planted_balance().metrics.operators
