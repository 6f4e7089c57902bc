"""What callers send and get, and what can be wrong with a line."""
