"""Checking and measuring a balance, in the caller's own numbers."""
