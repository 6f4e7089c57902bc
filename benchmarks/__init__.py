"""Measurements of quality, speed and endurance. Run `python -m benchmarks --help`."""
