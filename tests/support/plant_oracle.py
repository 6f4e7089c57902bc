"""Brute force for every kind of line, straight from the definitions. It shares no code with the product."""

import math
from fractions import Fraction
from functools import cache
from itertools import product
from statistics import NormalDist

import pytest

from balancing import InvalidInput
from tests.support.brute_force import exact, key_of, model_times, planning_time
from tests.support.lines import solve
from tests.support.schedule_oracle import check_schedule, is_at_once, shortest_ends


class Oracle:
    def __init__(self, line, request):
        self.line, self.request, self.objective = line, request, request["objective"]
        self.tasks = {task["id"]: task for task in sorted(line["tasks"], key=lambda task: int(task["id"]))}
        self.roster = {person["name"]: person for person in line.get("roster", ())}
        self.crews, self.is_at_once = cache(self._crews), is_at_once(line, request)
        self._ends = cache(lambda held: shortest_ends(line, request, [self.tasks[task] for task in held]))

    def _cap(self, name):
        return exact(self.request[name]) if name in self.request else math.inf

    def _allows(self, held, number):
        tasks, described = [self.tasks[task] for task in held], self.line.get("stations", [])
        kinds = {kind for task in tasks for kind in task.get("equipment", ())}
        fixed = {kind for station in described for kind in station.get("equipment", ())}
        here = described[number - 1].get("equipment", ()) if number <= len(described) else ()
        return (
            all(number in task.get("allowed_stations", [number]) for task in tasks)
            and all(held >= set(group) or held.isdisjoint(group) for group in self.line.get("together", ()))
            and all(len(held & set(group)) < 2 for group in self.line.get("apart", ()))
            and kinds & fixed <= set(here)
            and len(kinds) <= self._cap("max_equipment")
            and all(
                sum(exact(task.get("uses", {}).get(name, 0)) for task in tasks) <= exact(limit)
                for name, limit in self.request.get("limits", {}).items()
            )
            and self._risk(tasks) <= self.request.get("max_overrun_probability", 1)
        )

    def _risk(self, tasks):
        deviation = math.sqrt(sum(task.get("time_sd", 0) ** 2 for task in tasks))
        if not (deviation and "max_overrun_probability" in self.request):
            return 0
        load = sum(planning_time(self.line, task) for task in tasks)
        return NormalDist().cdf((load - self._cap("cycle_time")) / deviation)

    def _crews(self, held, number):
        """The ways to staff a station, as {operators or name: cycle}."""
        if not self._allows(held, number):
            return {}
        if self.is_at_once:
            ends = self._ends(held) if held else {0: 0}
            return {count: end for count, end in ends.items() if end <= self._cap("cycle_time")}
        if not held:
            return {None if self.roster else 1: 0}
        times = {task: [planning_time(self.line, self.tasks[task])] for task in held}
        for task, row in times.items():
            row += model_times(self.line, self.tasks[task])
        ways = {name: self._by(person, times) for name, person in self.roster.items()} or self._in_copies(times)
        return {
            crew: sums[0]
            for crew, sums in ways.items()
            if sums and sums[0] <= self._cap("cycle_time") and max(sums[1:], default=0) <= self._cap("peak_time")
        }

    def _by(self, person, times):
        own, pace = person.get("times", {}), exact(person.get("pace", 1))
        rows = [[exact(own[task]) if task in own else time / pace for time in row] for task, row in times.items()]
        return times.keys().isdisjoint(person.get("cannot", ())) and list(map(sum, zip(*rows, strict=True)))

    def _in_copies(self, times):
        parallel = self.request.get("parallel", {"max": 1})
        counts = range(1, min(parallel["max"], *(self.tasks[task].get("max_parallel", 99) for task in times)) + 1)
        if parallel.get("only_long_tasks"):
            needed = max(1, math.ceil(max(row[0] for row in times.values()) / self._cap("cycle_time")))
            counts = [needed] * (needed in counts)
        return {
            count: [Fraction(sum(column), count) for column in zip(*times.values(), strict=True)] for count in counts
        }

    def _is_ordered(self, at, count):
        arcs = [(before, name) for name, task in self.tasks.items() for before in task["predecessors"]]
        ways = [(here, 2 * count + 1 - here) if self.request.get("layout") == "u" else (here,) for here in at.values()]
        places = (dict(zip(at, way, strict=True)) for way in product(*ways))
        return any(all(place[before] <= place[after] for before, after in arcs) for place in places)

    def keys(self, count):
        """That of every balance on exactly so many stations."""
        for numbers in product(range(1, count + 1), repeat=len(self.tasks)):
            at = dict(zip(self.tasks, numbers, strict=True))
            moves = sum(self.tasks[task].get("current_station", here) != here for task, here in at.items())
            held = [frozenset(task for task in at if at[task] == number) for number in range(1, count + 1)]
            crews = [self.crews(tasks, number) for number, tasks in enumerate(held, start=1)]
            if all(crews) and moves <= self._cap("max_moves") and self._is_ordered(at, count):
                for choice in product(*(ways.items() for ways in crews)):
                    if key := self._key(*zip(*choice, strict=True), moves):
                        yield key

    def _key(self, crews, cycles, moves):
        people = [crew for crew in crews if crew]
        operators = len(people) if self.roster else sum(crews)
        if operators > self._cap("operators") or (self.roster and len(set(people)) < len(people)):
            return None
        return key_with_crews(self.request, self.is_at_once, cycles, operators, moves)

    def best(self):
        stations, objective = self.request.get("stations"), self.objective
        if objective == "efficiency":
            counts = range(stations["min"], stations["max"] + 1)
        elif stations and objective not in ("min_stations", "min_operators"):
            counts = [stations]
        else:
            today = max(task.get("current_station", 1) for task in self.tasks.values())
            least = today if objective == "rebalance" else 1
            counts = range(least, (stations or max(least, len(self.tasks))) + 1)
            if objective not in ("min_operators", "min_cycle_time"):
                return next((min(keys) for count in counts if (keys := list(self.keys(count)))), None)
        return min((key for count in counts for key in self.keys(count)), default=None)


def key_with_crews(request, is_at_once, cycles, operators, moves):
    """The objective's value, then the ties that the manual promises."""
    match request["objective"]:
        case "min_operators":
            return operators, operators - len(cycles) if "parallel" in request else len(cycles)
        case "min_stations":
            return len(cycles), operators
        case "min_cycle_time" if "parallel" in request or is_at_once:
            return max(cycles), operators
        case "rebalance":
            return (moves, operators) if is_at_once else (moves,)
    return key_of(request["objective"], cycles)


def check_kind(line, request, ties=True):
    """`auto` proves the optimum, or that there is no balance. A refusal is right only then."""
    oracle = Oracle(line, request)
    best = oracle.best()
    try:
        result = solve(line, **request)
    except InvalidInput as error:
        assert best is None, f"a solvable request was refused: {error}"
        return None
    assert result.outcome == ("infeasible" if best is None else "optimal"), result.message
    if best is None:
        return result
    stations, at = result.balance.stations, result.balance.assignment
    crews = [station.operator if oracle.roster else station.operators for station in stations]
    cycles = [oracle.crews(frozenset(one.tasks), one.number)[crew] for one, crew in zip(stations, crews, strict=True)]
    moves = sum(task.get("current_station", at[name]) != at[name] for name, task in oracle.tasks.items())
    key = key_with_crews(request, oracle.is_at_once, cycles, result.balance.metrics.operators, moves)
    assert key == best if ties or request["objective"] == "lexicographic" else key[0] == best[0]
    for station in stations if oracle.is_at_once else ():
        check_schedule(line, station)
    assert result.value == result.lower_bound == pytest.approx(float(best[0]), rel=1e-12)
    return result
