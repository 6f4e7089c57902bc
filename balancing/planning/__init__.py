"""Checking a request against its line and its method. Nothing here loads a solver."""
