"""This package turns files into a line.

`files` turns bytes into sheets of cells, and `tables` finds the line in those sheets. `benchmark_files` reads the two
academic formats directly. The other modules define the options that go in and the report that comes back.
"""
