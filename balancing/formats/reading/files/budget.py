"""What the files of one line may take together."""

from dataclasses import dataclass

from balancing.formats.cells.sheets import MOST_CELLS, Sheet
from balancing.formats.reading.options import unreadable
from balancing.model.faults import InvalidInput

MOST_FILES = 20
MOST_SECONDS = 60  # of unpacking


@dataclass
class Budget:
    cells: int = MOST_CELLS
    unpacked_bytes: int = 0  # so far
    seconds: float = MOST_SECONDS

    def spend(self, sheets: list[Sheet]) -> list[Sheet]:
        self.cells -= sum(len(row) for sheet in sheets for row in sheet.rows)
        return sheets


def too_many_cells() -> InvalidInput:
    return unreadable("limit_exceeded", f"the tables are past the limit of {MOST_CELLS:,} cells")
