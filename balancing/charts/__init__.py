"""This package draws lines and balances as SVG charts, and builds the printable HTML report."""
