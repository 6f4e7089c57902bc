"""Keeping the best children of a layer of the beam: merging equal sets of tasks, and culling to the width.

Each child state has a *slot*, which is its row in the layer's arrays. A new child is built in the layer's last slot. A
hash table with linear probing finds a child's slot by the hash of its set of tasks. Whenever a child is given up
without a proof, its bound is noted in `cursor.dropped`, so that the pass claims no more than it has shown.
"""

from typing import Protocol

from balancing.core.jit import inline, step
from balancing.core.problem import Array, Floats
from balancing.engine.beam.arrays import NO_SLOT, Layer


class LayerScratch(Protocol):
    """The working arrays that both the plain and the multi-manned beam bring to these functions."""

    @property
    def cursor(self) -> Array:
        """The one record that says where the pass stands."""

    @property
    def table(self) -> Array:
        """The hash table of the children's slots. Its size is a power of two."""

    @property
    def ranks(self) -> Floats:
        """Room for a copy of the children's ranks."""


@inline
def spare_slot(layer: Layer) -> int:
    """Return the slot in which a new child is built before it is admitted."""
    return len(layer.state) - 1


@inline
def admit(children: Layer, scratch: LayerScratch) -> None:
    """Add the child in the spare slot to the layer, unless its set of tasks has been reached more cheaply.

    What can follow a state depends only on its set of tasks and its open stations, so the dearer twin is never needed.
    A pass may leave small tasks out of the hash. Of two sets that differ only in those, the worse ranked is dropped.
    """
    cursor = scratch.cursor[0]
    new = spare_slot(children)
    child = children.state[new]
    mask = len(scratch.table) - 1
    cell = child.hash & mask
    while scratch.table[cell] != NO_SLOT:
        slot = scratch.table[cell]
        twin = children.state[slot]
        if twin.hash == child.hash and twin.variant == child.variant:
            if _have_same_tasks(children, slot, new):
                is_better = is_cheaper(children, new, slot, cursor.closed_stations + 1)
            else:
                is_better = child.rank < twin.rank
                cursor.dropped = min(cursor.dropped, twin.bound if is_better else child.bound)
            if is_better:
                _copy_state(children, new, slot)
            return
        cell = (cell + 1) & mask
    scratch.table[cell] = cursor.child_count
    _copy_state(children, new, cursor.child_count)
    cursor.child_count += 1


@inline
def _have_same_tasks(layer: Layer, slot: int, other_slot: int) -> bool:
    word = 0
    while word < layer.done.shape[1] and layer.done[slot, word] == layer.done[other_slot, word]:
        word += 1
    return bool(word == layer.done.shape[1])


@inline
def is_cheaper(layer: Layer, slot: int, other_slot: int, closed_stations: int) -> bool:
    """Tell whether the first state's closed stations cost less. A lexicographic cost compares their sorted loads."""
    if layer.loads.shape[1] == 0:
        return bool(layer.state[slot].cost < layer.state[other_slot].cost)
    for rank in range(closed_stations):
        if layer.loads[slot, rank] != layer.loads[other_slot, rank]:
            return bool(layer.loads[slot, rank] < layer.loads[other_slot, rank])
    return False


@inline
def _copy_state(layer: Layer, source: int, target: int) -> None:
    layer.state[target] = layer.state[source]
    for word in range(layer.done.shape[1]):
        layer.done[target, word] = layer.done[source, word]
    for weighting in range(layer.packing.shape[1]):
        layer.packing[target, weighting] = layer.packing[source, weighting]
    for rank in range(layer.loads.shape[1]):
        layer.loads[target, rank] = layer.loads[source, rank]


@step
def cull(children: Layer, scratch: LayerScratch, width: int, patience: float) -> None:
    """Keep the `width` best ranked children and drop the rest.

    The cursor's limits are tightened to match: a later child must rank better than the worst one kept, and its loss may
    exceed the worst one kept by `patience` at most.
    """
    cursor = scratch.cursor[0]
    for slot in range(cursor.child_count):
        scratch.ranks[slot] = children.state[slot].rank
    cursor.rank_limit = _nth_smallest(scratch.ranks, cursor.child_count, width - 1)
    places_for_ties = width  # for the children that rank exactly at the limit
    for slot in range(cursor.child_count):
        places_for_ties -= children.state[slot].rank < cursor.rank_limit

    clear_table(children, scratch)
    kept = 0
    worst_loss = -1e300
    for slot in range(cursor.child_count):
        child = children.state[slot]
        is_tie = child.rank == cursor.rank_limit
        places_for_ties -= is_tie
        if child.rank > cursor.rank_limit or (is_tie and places_for_ties < 0):
            cursor.dropped = min(cursor.dropped, child.bound)
            continue
        worst_loss = max(worst_loss, child.loss)
        _enter_in_table(scratch.table, child.hash, kept)
        _copy_state(children, slot, kept)
        kept += 1
    cursor.child_count = kept
    cursor.loss_limit = min(cursor.loss_limit, worst_loss + patience)


@inline
def _enter_in_table(table: Array, state_hash: int, slot: int) -> None:
    mask = len(table) - 1
    cell = state_hash & mask
    while table[cell] != NO_SLOT:
        cell = (cell + 1) & mask
    table[cell] = slot


@step
def clear_table(children: Layer, scratch: LayerScratch) -> None:
    """Empty the hash table by visiting only its children's cells, so that a thin layer of a wide pass costs little."""
    mask = len(scratch.table) - 1
    for slot in range(scratch.cursor[0].child_count):
        cell = children.state[slot].hash & mask
        while scratch.table[cell] != NO_SLOT:
            scratch.table[cell] = NO_SLOT
            cell = (cell + 1) & mask


@step
def _nth_smallest(values: Floats, count: int, index: int) -> float:
    """Return what `sorted(values[:count])[index]` would be, by quickselect in place. NumPy's own would allocate."""
    low = 0
    high = count - 1
    while low < high:
        pivot = values[(low + high) >> 1]
        left = low
        right = high
        while left <= right:
            while values[left] < pivot:
                left += 1
            while values[right] > pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left += 1
                right -= 1
        if index <= right:
            high = right
        elif index >= left:
            low = left
        else:
            break
    return values[index]  # type: ignore[no-any-return]
