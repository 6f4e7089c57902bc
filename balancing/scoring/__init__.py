"""This package checks and measures balances, in exact arithmetic on the caller's own numbers."""
