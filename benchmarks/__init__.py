"""These suites measure the quality, speed and endurance of the solver and the service.

Run `python -m benchmarks --help`, and see docs/benchmarks.md for the data and the figures. The suite `NAME` is the
function `run_NAME` of one of the modules here. It takes the `Harness`, and prints what it measures.
"""
