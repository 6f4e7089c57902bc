"""Choosing the staffing option of the beam's open station, and bounding what the later stations can hold after it.

A state is a set of finished tasks, and `parent` is its row in `beam.parents`. With parallel stations, the later
stations hold what their operators can. With a roster, each unfinished task takes at least its least time among the
people left, and those people hold no more than their capacities.

A load's *relief* is the work that it spares the later stations. If it is less than `cursor.relief_needed`, the line
cannot be finished. The difference is the *shortfall*, so the lower that is, the better.
"""

from balancing.core.jit import inline, step
from balancing.core.primitives import has
from balancing.core.problem import INFINITE
from balancing.engine.beam.arrays import NO_SLOT, RELIEF_CELLS, Beam
from balancing.engine.beam.layer import spare_slot
from balancing.engine.costs import FIT
from balancing.engine.staffing import NO_OPTION

_MAX_PAIRS = 40_000  # of tasks and people left. With more, each task counts with its least time on the whole roster
_LEAST_TIME, _SECOND_LEAST_TIME, _QUICKEST_PERSON = range(3)  # the columns of `scratch.quickest`
_HOPELESS = 1  # any positive shortfall rules a child out


@inline
def _is_placed(beam: Beam, parent: int, person: int) -> bool:
    """Tell whether this person has a station in the state. People's bits follow those of the tasks."""
    return has(beam.parents.done, parent, len(beam.network.time) + person)


@step
def survey_people(beam: Beam, parent: int) -> None:
    """List the people whom the state has left, what the fastest of them can hold, and each task's two least times."""
    staff = beam.query.staff
    scratch = beam.scratch
    cursor = scratch.cursor[0]
    state = beam.parents.state[parent]
    pool_size = min(cursor.last - cursor.first + 1, staff.operators - state.operators)
    cursor.pool_capacity = 0
    cursor.pool_min_capacity = 0
    people_left = 0
    for person in range(len(staff.options) - 1):  # the fastest come first, and the last option is an empty station
        if _is_placed(beam, parent, person):
            continue
        if people_left < pool_size:
            cursor.pool_capacity += staff.options[person].capacity
            cursor.pool_min_capacity = staff.options[person].capacity
        scratch.people[people_left] = person
        people_left += 1

    for task in range(len(beam.network.time)):
        quickest = NO_OPTION
        if has(beam.parents.done, parent, task):
            least = second_least = 0
        elif people_left * state.tasks > _MAX_PAIRS:
            least = second_least = beam.network.time[task]
        else:
            least, second_least, quickest = _two_least_times(beam, task, people_left)
        scratch.quickest[task, _LEAST_TIME] = least
        scratch.quickest[task, _SECOND_LEAST_TIME] = second_least
        scratch.quickest[task, _QUICKEST_PERSON] = quickest


@inline
def _two_least_times(beam: Beam, task: int, people_left: int) -> tuple[int, int, int]:
    """Return the task's two least times among the people left, and who has the least. A missing time is INFINITE."""
    staff = beam.query.staff
    least = second_least = INFINITE
    quickest = NO_OPTION
    for person in beam.scratch.people[:people_left]:
        time = staff.time[staff.options[person].row, task] if staff.can[person, task] else INFINITE
        if time < least:
            quickest = person
        second_least = min(second_least, max(least, time))
        least = min(least, time)
    return least, second_least, quickest


@inline
def is_option_available(beam: Beam, parent: int, option: int) -> bool:
    """Tell whether this staffing option may take the state's open station, within the caps on people.

    Of people who are just the same, only the first one left is tried.
    """
    staff = beam.query.staff
    details = staff.options[option]
    operators = beam.parents.state[parent].operators + details.headcount
    if operators > staff.operators:
        return False
    if not staff.is_roster:
        stations = beam.scratch.cursor[0].closed_stations + 1
        return bool(operators - stations <= staff.extra_stations)
    if details.headcount == 0:
        return staff.may_stand_empty
    if _is_placed(beam, parent, option):
        return False
    return bool(details.previous_twin == NO_OPTION or _is_placed(beam, parent, details.previous_twin))


@inline
def open_option(beam: Beam, parent: int, option: int) -> None:
    """Point the cursor at this staffing option, with the least load and the least relief that it must take."""
    staff = beam.query.staff
    cursor = beam.scratch.cursor[0]
    state = beam.parents.state[parent]
    details = staff.options[option]
    if staff.is_roster:
        # The later stations get the pool without this person, or without its slowest if this person is not in it.
        capacity_used = max(details.capacity, cursor.pool_min_capacity) if details.headcount else 0
        later_capacity = max(0, cursor.pool_capacity - capacity_used)
        work = _list_relief(beam, option, later_capacity)
    else:
        later_capacity = _later_parallel_capacity(beam, state.operators + details.headcount)
        work = state.work
    cursor.option = option
    cursor.time_row = details.row
    cursor.capacity = details.capacity
    cursor.min_load = max(details.min_load, state.work - later_capacity)
    cursor.relief_needed = work - later_capacity


@inline
def _list_relief(beam: Beam, person: int, later_capacity: int) -> int:
    """Note each task's least time among the people other than this one, as its relief. Return the sum of them."""
    scratch = beam.scratch
    work = 0
    for task in range(len(scratch.relief)):
        column = _SECOND_LEAST_TIME if scratch.quickest[task, _QUICKEST_PERSON] == person else _LEAST_TIME
        # A task that nobody else can do is alone too much for the later stations, and this cap keeps the sum finite.
        scratch.relief[task] = min(scratch.quickest[task, column], later_capacity + 1)
        work += scratch.relief[task]
    return work


@inline
def _later_parallel_capacity(beam: Beam, operators_placed: int) -> int:
    """Return the most work that the stations after the open one can hold, if so many operators are placed up to it."""
    staff = beam.query.staff
    cursor = beam.scratch.cursor[0]
    later_stations = cursor.last - cursor.first
    extra_stations_used = operators_placed - (cursor.closed_stations + 1)
    extra_stations = min(staff.extra_stations - extra_stations_used, later_stations * (len(staff.options) - 1))
    operators = min(staff.operators - operators_placed, later_stations + extra_stations)
    return operators * staff.operator_work_numerator // staff.operator_work_denominator  # type: ignore[no-any-return]


@step
def index_relief(beam: Beam, max_load: int) -> None:
    """Tabulate the most relief that the candidates from each slot on can give within each amount of idle time.

    This is a knapsack that ignores precedence and rounds times down to fit the table, so it never understates.
    """
    candidates = beam.candidates
    cursor = beam.scratch.cursor[0]
    shift = 0
    while max_load >> shift >= RELIEF_CELLS:
        shift += 1
    cursor.relief_shift = shift
    cells = (max_load >> shift) + 1
    for cell in range(cells):
        candidates.relief[cursor.candidate_count, cell] = 0
    for slot in range(cursor.candidate_count - 1, -1, -1):
        time = min(candidates.time[slot] >> shift, cells)
        relief = beam.scratch.relief[candidates.task[slot]]
        next_row = candidates.relief[slot + 1]
        row = candidates.relief[slot]
        for cell in range(time):
            row[cell] = next_row[cell]
        # With these views every index starts at 0, which lets the compiler vectorise the loop.
        if_left_out = next_row[time:]
        where_it_fits = row[time:]
        for cell in range(cells - time):
            where_it_fits[cell] = max(if_left_out[cell], next_row[cell] + relief)


@inline
def can_relieve(beam: Beam, relief: int, slot: int, idle: int) -> bool:
    """Tell whether a partial load with this relief and idle time can reach enough relief from `slot` on.

    One that can, but would exceed the layer's loss limit, is refused too, and noted as held back.
    """
    cursor = beam.scratch.cursor[0]
    shortfall = cursor.relief_needed - relief
    if slot != NO_SLOT:
        shortfall -= beam.candidates.relief[slot, idle >> cursor.relief_shift]
    if shortfall > 0:
        return False
    if beam.cost.kind == FIT and shortfall > cursor.loss_limit:
        cursor.held_back = 0
        return False
    return True


@inline
def staff_child(beam: Beam, parent: int, depth: int, load: int) -> int:
    """Staff the new child, whose load is `depth` tasks. Return its shortfall, which is positive if it is hopeless."""
    staff = beam.query.staff
    cursor = beam.scratch.cursor[0]
    state = beam.parents.state[parent]
    child = beam.children.state[spare_slot(beam.children)]
    headcount = staff.options[cursor.option].headcount
    child.option = cursor.option
    child.operators = state.operators + headcount
    child.extra_stations_needed = state.extra_stations_needed
    child.work = state.work
    stations_for_longest_task = 1
    relief = 0
    for level in range(depth):
        task = beam.candidates.task[beam.stack.pick[level]]
        child.work -= beam.network.time[task]
        child.extra_stations_needed -= staff.need[task] - 1
        stations_for_longest_task = max(stations_for_longest_task, staff.need[task])
        if staff.is_roster:
            relief += beam.scratch.relief[task]
    if staff.is_roster:
        is_person_without_work = headcount > 0 and depth == 0
        return _HOPELESS if is_person_without_work else cursor.relief_needed - relief
    if staff.only_long_tasks and stations_for_longest_task < headcount:
        return _HOPELESS
    extra_stations_used = child.operators - (cursor.closed_stations + 1)
    if extra_stations_used + child.extra_stations_needed > staff.extra_stations:
        return _HOPELESS
    return cursor.relief_needed - load  # type: ignore[no-any-return]
