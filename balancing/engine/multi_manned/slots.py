"""Sets of operator slots, and the capped sums of a multi-manned station and of its operators.

A station has a *slot* for each operator, and a set of slots is a bit mask. A *tally* keeps the sums that rules cap,
such as floor space or physical strain. Its row 0 is the whole station's, and row `1 + slot` is one operator's. The
operators' rows are kept only if `multi_manning.has_peaks`, which says that some sum is capped for each operator.
"""

from balancing.core.jit import inline
from balancing.core.multi_manning import OPERATOR, MultiManning
from balancing.core.problem import Ints, Network
from balancing.engine.rules import add_to_tally, fits_tally


@inline
def has_slot(operator_slots: int, slot: int) -> bool:
    """Tell whether the set contains the slot with this number."""
    return (operator_slots >> slot) & 1 != 0


@inline
def count_slots(operator_slots: int) -> int:
    """Return the number of slots in the set."""
    count = 0
    while operator_slots:
        operator_slots &= operator_slots - 1  # clears the lowest bit
        count += 1
    return count


@inline
def fits_operators(network: Network, multi_manning: MultiManning, tally: Ints, task: int, operator_slots: int) -> bool:
    """Tell whether each of these operators would keep within the caps for one operator, with the task added."""
    if not multi_manning.has_peaks:
        return True
    fits = True
    for slot in range(multi_manning.operator_slots):
        if has_slot(operator_slots, slot):
            fits &= fits_tally(network, tally, 1 + slot, task, OPERATOR)
    return fits


@inline
def add_to_tallies(
    network: Network, multi_manning: MultiManning, tally: Ints, task: int, operator_slots: int, sign: int
) -> None:
    """Add a task to the sums of its station and of each of its operators, or take it out if `sign` is -1."""
    if tally.shape[1] == 0:
        return
    # One loop serves the station and the operators, so that `add_to_tally` is compiled in only once.
    row_mask = 1
    if multi_manning.has_peaks:
        row_mask |= operator_slots << 1
    for row in range(1 + multi_manning.operator_slots):
        if (row_mask >> row) & 1:
            add_to_tally(network, tally, row, task, sign)
