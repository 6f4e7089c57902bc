"""Sets of seats, and the sums that are capped for each."""

from balancing.core.jit import inline
from balancing.core.multi_manning import OPERATOR, Teams
from balancing.core.problem import Ints, Network
from balancing.engine.rules import add_to_tally, fits_tally


@inline
def count_seats(seats: int) -> int:
    count = 0
    while seats:
        count, seats = count + 1, seats & (seats - 1)
    return count


@inline
def fits_operators(network: Network, teams: Teams, tally: Ints, task: int, seats: int) -> bool:
    fits = True
    for seat in range(teams.seats if teams.has_peaks else 0):
        fits &= not seats >> seat & 1 or fits_tally(network, tally, 1 + seat, task, OPERATOR)
    return fits


@inline
def add_to_tallies(network: Network, teams: Teams, tally: Ints, task: int, seats: int, sign: int) -> None:
    """The station's, in the first row, and its operators'."""
    rows = 1 | seats << 1 if teams.has_peaks else 1
    for row in range(1 + teams.seats if tally.shape[1] else 0):
        if rows >> row & 1:
            add_to_tally(network, tally, row, task, sign)
