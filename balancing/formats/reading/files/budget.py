"""This module limits the resources that all the files of one line may use together."""

from dataclasses import dataclass

from balancing.formats.cells.sheets import MAX_CELLS, Sheet
from balancing.formats.reading.options import unreadable_error
from balancing.model.faults import InvalidInput

MAX_FILES = 20
MAX_UNPACKING_SECONDS = 60


@dataclass
class ImportBudget:
    """A budget tracks what one import has used. Each reader updates it and checks the part that it needs."""

    cells_left: int = MAX_CELLS
    seconds_left: float = MAX_UNPACKING_SECONDS  # Only the unpacking of workbooks is timed.
    unpacked_bytes: int = 0  # The total size of the zipped workbooks so far, once they are decompressed.

    def charge_cells(self, sheets: list[Sheet]) -> None:
        """Subtract the sheets' cells from `cells_left`, which may become negative."""
        self.cells_left -= sum(len(row) for sheet in sheets for row in sheet.rows)


def too_many_cells_error() -> InvalidInput:
    """Return the error for tables that are past the limit on cells."""
    return unreadable_error("limit_exceeded", f"the tables are past the limit of {MAX_CELLS:,} cells")
