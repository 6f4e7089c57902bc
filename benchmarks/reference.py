"""Hazır, Agi and Guérin's heuristic in plain Python, rule by rule. Tasks are numbered in precedence order."""

from collections.abc import Callable
from fractions import Fraction

from balancing import Line
from balancing.model.graphs import topological_order


class Reference:
    def __init__(self, line: Line, stations: int, cycle_time: int) -> None:
        order = topological_order(line.successors)
        number = {place: task for task, place in enumerate(order)}
        self.stations, self.cycle_time, self.tasks = stations, cycle_time, range(len(order))
        self.time = [int(line.tasks[place].time or 0) for place in order]
        self.after = [{number[follower] for follower in line.successors[place]} for place in order]
        self.before = [{other for other in self.tasks if task in self.after[other]} for task in self.tasks]
        self.all_after = self._onward(lambda task, known: self.after[task].union(*map(known.get, self.after[task])))

    def _onward(self, value: Callable) -> dict:
        known: dict = {}
        for task in reversed(self.tasks):
            known[task] = value(task, known)
        return known

    def priority(self, rule: str) -> Callable[[int, list[int], int], object]:
        """A function of the task, each task's unassigned predecessors, and the room left in the station."""
        time, direct, every = self.time, self.after, self.all_after

        def freed(task: int, waiting: list[int]) -> list[int]:
            return [other for other in direct[task] if waiting[other] == 1]

        dynamic = {
            "Fv": lambda task, waiting, room: len(freed(task, waiting)),
            "PWv": lambda task, waiting, room: time[task] + sum(time[other] for other in freed(task, waiting)),
            "Fs": lambda task, waiting, room: sum(time[task] + time[other] <= room for other in freed(task, waiting)),
        }
        if rule in dynamic:
            return dynamic[rule]
        weight = [time[task] + sum(time[other] for other in every[task]) for task in self.tasks]
        head = [
            sum(time[other] for other in self.tasks if other == task or task in every[other]) for task in self.tasks
        ]
        latest = [self.stations + 1 - max(1, -(-work // self.cycle_time)) for work in weight]
        slack = [max(1, latest[task] - max(1, -(-head[task] // self.cycle_time)) + 1) for task in self.tasks]
        latest = [max(1, station) for station in latest]
        bottlenecks = {task for task in self.tasks if sum(direct[other] == {task} for other in self.before[task]) > 1}
        static = {
            "T": lambda task, _: time[task],
            "TdS": lambda task, _: Fraction(time[task], slack[task]),
            "TdL": lambda task, _: Fraction(time[task], latest[task]),
            "PW*": lambda task, _: weight[task],
            "PW": lambda task, _: time[task] + sum(time[other] for other in direct[task]),
            "APW": lambda task, _: Fraction(weight[task], len(every[task]) + 1),
            "CPW": lambda task, known: time[task] + sum(known[other] for other in every[task]),
            "CP": lambda task, known: time[task] + max((known[other] for other in direct[task]), default=0),
            "L": lambda task, _: -latest[task],
            "S": lambda task, _: -slack[task],
            "FdS": lambda task, _: Fraction(len(every[task]), slack[task]),
            "LdF": lambda task, _: -Fraction(latest[task], len(every[task]) + 1),
            "LP": lambda task, known: 1 + max((known[other] for other in direct[task]), default=0),
            "F*": lambda task, _: len(every[task]),
            "F": lambda task, _: len(direct[task]),
            "BNN": lambda task, _: len(every[task] & bottlenecks),
            "RE": lambda task, known: sum(1 + known[other] for other in direct[task]),
            "CF": lambda task, _: sum(len(every[other]) for other in (task, *every[task])),
        }
        values = self._onward(static[rule])
        rank = {value: place for place, value in enumerate(sorted(set(values.values())))}
        ranks = [rank[values[task]] for task in self.tasks]
        return lambda task, waiting, room: ranks[task]

    def build(self, priority: Callable, alpha: float, draw: float) -> int | None:
        """The sum of squared loads of one balance, or None if its repair fails."""
        time, cap = self.time, self.cycle_time
        waiting, station, loads = [len(before) for before in self.before], {}, [0] * self.stations
        available = {task for task in self.tasks if not waiting[task]}

        def first_choice(room: int) -> int | None:
            fitting = (task for task in available if time[task] <= room)
            return max(fitting, key=lambda task: (priority(task, waiting, room), -task), default=None)

        def assign(task: int, here: int) -> None:
            station[task] = here
            loads[here] += time[task]
            available.remove(task)
            for follower in self.after[task]:
                waiting[follower] -= 1
                if not waiting[follower]:
                    available.add(follower)

        work = sum(time)
        for here in range(self.stations):
            threshold = alpha * work / (self.stations - here)
            while (task := first_choice(cap - loads[here])) is not None:
                assign(task, here)
                if loads[here] > threshold and (loads[here] - threshold) / (cap - threshold) > draw:
                    break
            work -= loads[here]
        while (task := first_choice(cap)) is not None:
            earliest = max((station[other] for other in self.before[task]), default=0)
            roomy = [here for here in range(earliest, self.stations) if loads[here] + time[task] <= cap]
            if not roomy:
                return None
            assign(task, roomy[0])
        return sum(load * load for load in loads)
