"""This package runs a request from start to finish, and returns a checked result."""
