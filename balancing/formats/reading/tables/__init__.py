"""From sheets of cells to a line."""
