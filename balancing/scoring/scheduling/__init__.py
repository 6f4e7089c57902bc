"""Giving times to a caller's own assignment, where operators work at once."""
