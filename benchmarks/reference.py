"""This module is Hazır, Agi and Guérin's smoothing heuristic in plain Python, written rule by rule.

The tests check the compiled method `probabilistic` against it, and the suite `kernel` times the two side by side.
The heuristic fills the stations in turn by a priority rule, closes each station early with a probability that rises
with its load, and then repairs the balance by placing the tasks that are left over. docs/methods.md defines the rules.

Tasks are numbered from 0 so that each comes after its predecessors. `successors` and `predecessors` are the direct
ones, and a task's `followers` are all the tasks that must come after it.
"""

import math
from collections.abc import Callable
from fractions import Fraction

from balancing import Line
from balancing.model.graphs import topological_order

# A priority function takes a task, the number of unassigned predecessors of every task, and the open station's idle
# time. The task with the highest priority is assigned first.
PriorityFunction = Callable[[int, list[int], int], int]

# A static rule takes a task and the rule's values for all later tasks, on which a recursive rule builds.
_StaticRule = Callable[[int, dict[int, int | Fraction]], int | Fraction]


class Reference:
    """The heuristic for one line, one number of stations and one cycle time."""

    def __init__(self, line: Line, stations: int, cycle_time: int) -> None:
        """Prepare the precedence graph of a line whose task times are whole numbers."""
        order = topological_order(line.successors)
        number_of = {index: task for task, index in enumerate(order)}
        self.stations = stations
        self.cycle_time = cycle_time
        self.tasks = range(len(order))
        self.times = [int(line.tasks[index].time or 0) for index in order]

        self.successors: list[set[int]] = []
        for index in order:
            self.successors.append({number_of[successor] for successor in line.successors[index]})
        self.predecessors: list[set[int]] = [set() for _ in self.tasks]
        self.followers = [set(successors) for successors in self.successors]
        for task in reversed(self.tasks):
            for successor in self.successors[task]:
                self.predecessors[successor].add(task)
                self.followers[task] |= self.followers[successor]

    def priority(self, rule: str) -> PriorityFunction:
        """Return the priority function of the named rule."""
        dynamic_rules = self._dynamic_rules()
        if rule in dynamic_rules:
            return dynamic_rules[rule]

        static_rule = (self._successor_rules() | self._weight_rules() | self._window_rules())[rule]
        values: dict[int, int | Fraction] = {}
        for task in reversed(self.tasks):
            values[task] = static_rule(task, values)
        # Ranks are quicker to compare than fractions and very large numbers.
        rank_of_value = {value: rank for rank, value in enumerate(sorted(set(values.values())))}
        ranks = [rank_of_value[values[task]] for task in self.tasks]
        return lambda task, waiting_for, idle_time: ranks[task]

    def _dynamic_rules(self) -> dict[str, PriorityFunction]:
        """Return the rules that look at the successors that a task would make available if it were assigned next."""
        times = self.times
        successors = self.successors

        def freed_by(task: int, waiting_for: list[int]) -> list[int]:
            return [successor for successor in successors[task] if waiting_for[successor] == 1]

        def freed_count(task: int, waiting_for: list[int], idle_time: int) -> int:
            return len(freed_by(task, waiting_for))

        def freed_weight(task: int, waiting_for: list[int], idle_time: int) -> int:
            return times[task] + sum(times[successor] for successor in freed_by(task, waiting_for))

        def freed_and_fitting_count(task: int, waiting_for: list[int], idle_time: int) -> int:
            return sum(times[task] + times[successor] <= idle_time for successor in freed_by(task, waiting_for))

        return {"Fv": freed_count, "PWv": freed_weight, "Fs": freed_and_fitting_count}

    def _successor_rules(self) -> dict[str, _StaticRule]:
        """Return the static rules that look only at the shape of the graph after a task."""
        successors = self.successors
        followers = self.followers
        bottlenecks = {task for task in self.tasks if self._is_bottleneck(task)}
        return {
            "F": lambda task, _: len(successors[task]),
            "F*": lambda task, _: len(followers[task]),
            "CF": lambda task, _: sum(len(followers[member]) for member in (task, *followers[task])),
            "BNN": lambda task, _: len(followers[task] & bottlenecks),
            "LP": lambda task, values: 1 + max((values[successor] for successor in successors[task]), default=0),
            "RE": lambda task, values: sum(1 + values[successor] for successor in successors[task]),
        }

    def _weight_rules(self) -> dict[str, _StaticRule]:
        """Return the static rules that add up the times of a task and of the tasks after it."""
        times = self.times
        successors = self.successors
        followers = self.followers

        def critical_path(task: int, values: dict[int, int]) -> int:
            return times[task] + max((values[successor] for successor in successors[task]), default=0)

        return {
            "T": lambda task, _: times[task],
            "PW": lambda task, _: times[task] + sum(times[successor] for successor in successors[task]),
            "PW*": lambda task, _: self._positional_weight(task),
            "APW": lambda task, _: Fraction(self._positional_weight(task), len(followers[task]) + 1),
            "CPW": lambda task, values: times[task] + sum(values[follower] for follower in followers[task]),
            "CP": critical_path,
        }

    def _window_rules(self) -> dict[str, _StaticRule]:
        """Return the static rules that use a task's latest station or its slack, the number of stations it can take.

        Both are kept at 1 or more, even if the line does not fit its stations, because the rules divide by them.
        """
        times = self.times
        followers = self.followers
        latest = []
        slack = []
        for task in self.tasks:
            work_before = sum(times[earlier] for earlier in self.tasks if task in followers[earlier])
            earliest_station = self._stations_for(work_before + times[task])
            latest_station = self.stations + 1 - self._stations_for(self._positional_weight(task))
            latest.append(max(1, latest_station))
            slack.append(max(1, latest_station - earliest_station + 1))
        return {
            "L": lambda task, _: -latest[task],
            "S": lambda task, _: -slack[task],
            "TdL": lambda task, _: Fraction(times[task], latest[task]),
            "TdS": lambda task, _: Fraction(times[task], slack[task]),
            "FdS": lambda task, _: Fraction(len(followers[task]), slack[task]),
            "LdF": lambda task, _: -Fraction(latest[task], len(followers[task]) + 1),
        }

    def _is_bottleneck(self, task: int) -> bool:
        """Return whether the task is the only successor of two or more tasks."""
        return sum(self.successors[predecessor] == {task} for predecessor in self.predecessors[task]) > 1

    def _positional_weight(self, task: int) -> int:
        return self.times[task] + sum(self.times[follower] for follower in self.followers[task])

    def _stations_for(self, work: int) -> int:
        return max(1, math.ceil(work / self.cycle_time))

    def build(self, priority: PriorityFunction, alpha: float, draw: float) -> int | None:
        """Build one balance, and return its sum of squared loads, or None if the repair fails.

        A station may close early once its load exceeds a threshold, which is `alpha` times the mean work that is left
        for each remaining station. It closes when its load has gone more than the share `draw` of the way from that
        threshold to the cycle time. `draw` is a random number from 0 to 1, and serves the whole balance.
        """
        balance = _PartialBalance(self, priority)
        loads = balance.loads
        remaining_work = sum(self.times)
        for station in range(self.stations):
            threshold = alpha * remaining_work / (self.stations - station)
            while (task := balance.best_available_task(self.cycle_time - loads[station])) is not None:
                balance.assign(task, station)
                excess = loads[station] - threshold
                if excess > 0 and excess / (self.cycle_time - threshold) > draw:
                    break
            remaining_work -= loads[station]

        # The repair puts each task that is left over at the first station that can take it.
        while (task := balance.best_available_task(self.cycle_time)) is not None:
            earliest = max((balance.station_of[predecessor] for predecessor in self.predecessors[task]), default=0)
            max_load_before = self.cycle_time - self.times[task]
            fitting = [station for station in range(earliest, self.stations) if loads[station] <= max_load_before]
            if not fitting:
                return None
            balance.assign(task, fitting[0])
        return sum(load * load for load in loads)


class _PartialBalance:
    """A balance under construction. A task is available when it is unassigned and all its predecessors are assigned."""

    def __init__(self, heuristic: Reference, priority: PriorityFunction) -> None:
        self.times = heuristic.times
        self.successors = heuristic.successors
        self.priority = priority
        self.station_of: dict[int, int] = {}
        self.loads = [0] * heuristic.stations
        # This counts the unassigned predecessors of each task.
        self.waiting_for = [len(predecessors) for predecessors in heuristic.predecessors]
        self.available = {task for task in heuristic.tasks if self.waiting_for[task] == 0}

    def best_available_task(self, idle_time: int) -> int | None:
        """Return the available task of the highest priority that fits, if any. Ties go to the lowest number."""
        fitting = (task for task in self.available if self.times[task] <= idle_time)
        return max(fitting, key=lambda task: (self.priority(task, self.waiting_for, idle_time), -task), default=None)

    def assign(self, task: int, station: int) -> None:
        """Put the task at the station, and make available the successors that waited only for it."""
        self.station_of[task] = station
        self.loads[station] += self.times[task]
        self.available.remove(task)
        for successor in self.successors[task]:
            self.waiting_for[successor] -= 1
            if self.waiting_for[successor] == 0:
                self.available.add(successor)
