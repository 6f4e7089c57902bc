"""This package knows how tables spell headers, times and lists of tasks. Reading and writing share it."""
