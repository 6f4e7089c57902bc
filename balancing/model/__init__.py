"""This package defines what callers send and get back, and finds the faults of a line."""
