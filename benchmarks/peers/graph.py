"""This module numbers a line's tasks, and sums the work before and after each, for the peers' models."""

from balancing import Line
from balancing.model.graphs import topological_order


class NumberedGraph:
    """A line's tasks, numbered from 0 so that each comes after its predecessors.

    Each list is indexed by that number. `predecessors` holds the direct ones. A task's head is its time plus the times
    of all the tasks that must precede it. Its tail, or positional weight, is the same for the tasks that must follow.
    """

    def __init__(self, line: Line) -> None:
        """Build the lists for a line whose task times are whole numbers."""
        self.tasks = [line.tasks[index] for index in topological_order(line.successors)]
        self.number_of = {task.id: number for number, task in enumerate(self.tasks)}
        self.times = [int(task.time or 0) for task in self.tasks]
        self.total_time = sum(self.times)

        self.predecessors: list[set[int]] = []
        for task in self.tasks:
            self.predecessors.append({self.number_of[task_id] for task_id in task.predecessors})

        self.heads = list(self.times)
        self.tails = list(self.times)
        ancestors: list[set[int]] = []
        for number, predecessors in enumerate(self.predecessors):
            ancestors.append(predecessors.union(*(ancestors[predecessor] for predecessor in predecessors)))
            for ancestor in ancestors[number]:
                self.heads[number] += self.times[ancestor]
                self.tails[ancestor] += self.times[number]
