"""Keeping the best children of a layer: merging equal sets of tasks, and culling to the width."""

from typing import Protocol

from balancing.core.jit import inline, step
from balancing.core.problem import Array, Floats
from balancing.engine.beam.arrays import Layer


class Keeping(Protocol):
    """What a pass keeps its children with."""

    @property
    def cursor(self) -> Array: ...
    @property
    def table(self) -> Array: ...
    @property
    def ranks(self) -> Floats: ...


@inline
def admit(children: Layer, space: Keeping) -> None:
    """Add the child that stands in the layer's last slot, unless its set of tasks was reached more cheaply.

    What can follow a state depends only on its set of tasks and its open stations, so the dearer twin is never needed.
    A pass may leave the shortest tasks out of the hash. Of two sets that differ only in those, one is then dropped.
    """
    cursor, new = space.cursor[0], len(children.state) - 1
    child = children.state[new]
    mask = len(space.table) - 1
    cell = child.hash & mask
    while space.table[cell] >= 0:
        slot = space.table[cell]
        twin = children.state[slot]
        if twin.hash == child.hash and twin.variant == child.variant:
            if _same_set(children, slot, new):
                is_better = is_cheaper(children, new, slot, cursor.closed)
            else:
                is_better = child.rank < twin.rank
                cursor.dropped = min(cursor.dropped, twin.bound if is_better else child.bound)
            if is_better:
                _copy(children, new, slot)
            return
        cell = (cell + 1) & mask
    space.table[cell] = cursor.children
    _copy(children, new, cursor.children)
    cursor.children += 1


@inline
def _same_set(layer: Layer, one: int, other: int) -> bool:
    word = 0
    while word < layer.done.shape[1] and layer.done[one, word] == layer.done[other, word]:
        word += 1
    return bool(word == layer.done.shape[1])


@inline
def is_cheaper(layer: Layer, one: int, other: int, closed: int) -> bool:
    if layer.loads.shape[1] == 0:
        return bool(layer.state[one].cost < layer.state[other].cost)
    for rank in range(closed + 1):
        if layer.loads[one, rank] != layer.loads[other, rank]:
            return bool(layer.loads[one, rank] < layer.loads[other, rank])
    return False


@inline
def _copy(layer: Layer, source: int, target: int) -> None:
    layer.state[target] = layer.state[source]
    for word in range(layer.done.shape[1]):
        layer.done[target, word] = layer.done[source, word]
    for weighting in range(layer.packing.shape[1]):
        layer.packing[target, weighting] = layer.packing[source, weighting]
    for rank in range(layer.loads.shape[1]):
        layer.loads[target, rank] = layer.loads[source, rank]


@step
def cull(children: Layer, space: Keeping, width: int, patience: float) -> None:
    """Keep the `width` best ranked children, and from now on look only at children that could join them."""
    cursor = space.cursor[0]
    for slot in range(cursor.children):
        space.ranks[slot] = children.state[slot].rank
    cursor.rank_limit = _nth_smallest(space.ranks, cursor.children, width - 1)
    ties = width
    for slot in range(cursor.children):
        ties -= children.state[slot].rank < cursor.rank_limit
    clear_table(children, space)
    kept, worst_loss, mask = 0, -1e300, len(space.table) - 1
    for slot in range(cursor.children):
        child = children.state[slot]
        ties -= child.rank == cursor.rank_limit
        if child.rank > cursor.rank_limit or (child.rank == cursor.rank_limit and ties < 0):
            cursor.dropped = min(cursor.dropped, child.bound)
            continue
        worst_loss = max(worst_loss, child.loss)
        cell = child.hash & mask
        while space.table[cell] >= 0:
            cell = (cell + 1) & mask
        space.table[cell] = kept
        _copy(children, slot, kept)
        kept += 1
    cursor.children = kept
    cursor.loss_limit = min(cursor.loss_limit, worst_loss + patience)


@step
def clear_table(children: Layer, space: Keeping) -> None:
    """Empty the table through its entries, so that a thin layer of a wide pass costs little."""
    mask = len(space.table) - 1
    for slot in range(space.cursor[0].children):
        cell = children.state[slot].hash & mask
        while space.table[cell] >= 0:
            space.table[cell] = -1
            cell = (cell + 1) & mask


@step
def _nth_smallest(values: Floats, count: int, rank: int) -> float:
    """Quickselect, in place: NumPy's would allocate."""
    low, high = 0, count - 1
    while low < high:
        pivot, left, right = values[(low + high) >> 1], low, high
        while left <= right:
            while values[left] < pivot:
                left += 1
            while values[right] > pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left += 1
                right -= 1
        if rank <= right:
            high = right
        elif rank >= left:
            low = left
        else:
            break
    return values[rank]  # type: ignore[no-any-return]
