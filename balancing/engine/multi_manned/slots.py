"""Sets of seats, and the sums that are capped for each."""

from balancing.core.jit import inline
from balancing.core.multi_manning import OPERATOR, MultiManning
from balancing.core.problem import Ints, Network
from balancing.engine.rules import add_to_tally, fits_tally


@inline
def count_slots(operator_slots: int) -> int:
    count = 0
    while operator_slots:
        count, operator_slots = count + 1, operator_slots & (operator_slots - 1)
    return count


@inline
def fits_operators(network: Network, multi_manning: MultiManning, tally: Ints, task: int, operator_slots: int) -> bool:
    fits = True
    for seat in range(multi_manning.operator_slots if multi_manning.has_peaks else 0):
        fits &= not operator_slots >> seat & 1 or fits_tally(network, tally, 1 + seat, task, OPERATOR)
    return fits


@inline
def add_to_tallies(
    network: Network, multi_manning: MultiManning, tally: Ints, task: int, operator_slots: int, sign: int
) -> None:
    """The station's, in the first row, and its operators'."""
    rows = 1 | operator_slots << 1 if multi_manning.has_peaks else 1
    for row in range(1 + multi_manning.operator_slots if tally.shape[1] else 0):
        if rows >> row & 1:
            add_to_tally(network, tally, row, task, sign)
