"""Who may take a state's next station, and what each must take off the line for the others to finish it.

With copies, the later stations hold what their operators can. With a roster, each task to come takes at least its least
time among the people left, and those people hold no more than their rooms. A loss is what is left over, made negative.
"""

from balancing.core.jit import inline, step
from balancing.core.primitives import has
from balancing.core.problem import INFINITE
from balancing.engine.beam.arrays import RELIEF_CELLS, Beam
from balancing.engine.costs import FIT

_MOST_PAIRS = 40_000  # of tasks and people left. With more, each task counts with its least time of all
_LEAST, _SECOND, _QUICKEST = range(3)


@step
def survey(beam: Beam, parent: int) -> None:
    """List the people left, what the best of them hold, and each task's two least times among them."""
    staff, parents, space, size = beam.query.staff, beam.parents, beam.space, len(beam.network.time)
    cursor, state, left = space.cursor[0], parents.state[parent], 0
    places = min(cursor.last - cursor.first + 1, staff.operators - state.operators)
    cursor.pool = cursor.least_room = 0
    for option in range(len(staff.options) - 1):  # the roomiest come first
        if not has(parents.done, parent, size + option):
            if left < places:
                cursor.pool, cursor.least_room = cursor.pool + staff.options[option].room, staff.options[option].room
            space.people[left], left = option, left + 1
    for task in range(size):
        least, second, quickest = beam.network.time[task], beam.network.time[task], -1
        if has(parents.done, parent, task):
            least = second = 0
        elif left * state.tasks <= _MOST_PAIRS:
            least = second = INFINITE
            for option in space.people[:left]:
                time = staff.time[staff.options[option].row, task] if staff.can[option, task] else INFINITE
                quickest = option if time < least else quickest
                least, second = min(least, time), min(second, max(least, time))
        space.rivals[task, _LEAST], space.rivals[task, _SECOND], space.rivals[task, _QUICKEST] = least, second, quickest


@inline
def is_at_hand(beam: Beam, parent: int, option: int) -> bool:
    """Of people who are just the same, only the first that is left. Nobody is a crew only where gaps can matter."""
    staff, parents, cursor = beam.query.staff, beam.parents, beam.space.cursor[0]
    chosen, size = staff.options[option], len(beam.network.time)
    operators = parents.state[parent].operators + chosen.headcount
    if operators > staff.operators:
        return False
    if not staff.is_roster:
        return bool(operators - cursor.closed - 1 <= staff.extra_stations)
    if chosen.headcount == 0:
        return staff.may_stand_empty
    return not has(parents.done, parent, size + option) and (
        chosen.like < 0 or has(parents.done, parent, size + chosen.like)
    )


@inline
def open_option(beam: Beam, parent: int, option: int) -> None:
    staff, space, state = beam.query.staff, beam.space, beam.parents.state[parent]
    cursor, chosen, work = space.cursor[0], staff.options[option], state.work
    if staff.is_roster:
        # Taking a person from the pool leaves the others, or all but the least. An empty station takes none.
        later = max(0, cursor.pool - (max(chosen.room, cursor.least_room) if chosen.headcount else 0))
        work = 0
        for task in range(len(space.relief)):
            least = space.rivals[task, _SECOND if space.rivals[task, _QUICKEST] == option else _LEAST]
            space.relief[task] = min(least, later + 1)  # a task that nobody else can do is alone too much for them
            work += space.relief[task]
    else:
        stations, operators = cursor.last - cursor.first, state.operators + chosen.headcount
        extra_stations = min(
            staff.extra_stations - (operators - cursor.closed - 1), stations * (len(staff.options) - 1)
        )
        later = min(staff.operators - operators, stations + extra_stations) * staff.work_top // staff.work_bottom
    cursor.option, cursor.row, cursor.capacity = option, chosen.row, chosen.room
    cursor.floor, cursor.owing = max(chosen.floor, state.work - later), work - later


@step
def index_relief(beam: Beam, high: int) -> None:
    """A knapsack that knows no precedence, with the times rounded down to fit the table."""
    found, cursor, shift = beam.found, beam.space.cursor[0], 0
    while high >> shift >= RELIEF_CELLS:
        shift += 1
    cursor.shift, cells = shift, (high >> shift) + 1
    for cell in range(cells):
        found.relief[cursor.candidates, cell] = 0
    for slot in range(cursor.candidates - 1, -1, -1):
        time, relief = min(found.time[slot] >> shift, cells), beam.space.relief[found.task[slot]]
        before, after = found.relief[slot + 1], found.relief[slot]
        for cell in range(time):
            after[cell] = before[cell]
        same, raised = before[time:], after[time:]
        for cell in range(cells - time):
            raised[cell] = max(same[cell], before[cell] + relief)


@inline
def can_relieve(beam: Beam, relief: int, slot: int, room: int) -> bool:
    """Whether a load may yet take enough off the line. One that only passes the loss limit is held back."""
    cursor = beam.space.cursor[0]
    short = cursor.owing - relief - (beam.found.relief[slot, room >> cursor.shift] if slot >= 0 else 0)
    if short <= 0 and beam.cost.kind == FIT and short > cursor.loss_limit:
        cursor.held_back = 0
        return False
    return bool(short <= 0)


@inline
def staff_child(beam: Beam, parent: int, depth: int, load: int) -> int:
    """Give the child in the spare slot its crew. Returns its loss, which is above 0 if it cannot be finished."""
    staff, state, children = beam.query.staff, beam.parents.state[parent], beam.children
    cursor, new = beam.space.cursor[0], len(children.state) - 1
    child, headcount, longest, relief = children.state[new], staff.options[cursor.option].headcount, 1, 0
    child.option, child.operators, child.owed, child.work = (
        cursor.option,
        state.operators + headcount,
        state.owed,
        state.work,
    )
    for level in range(depth):
        task = beam.found.task[beam.stack.pick[level]]
        child.work, child.owed = child.work - beam.network.time[task], child.owed - staff.need[task] + 1
        longest, relief = max(longest, staff.need[task]), relief + (beam.space.relief[task] if staff.is_roster else 0)
    if staff.is_roster:
        return 1 if headcount > depth else cursor.owing - relief
    if (
        staff.is_tight and longest < headcount
    ) or child.operators - cursor.closed - 1 + child.owed > staff.extra_stations:
        return 1
    return cursor.owing - load  # type: ignore[no-any-return]
