"""Steering the search of a line whose operators work at once."""
