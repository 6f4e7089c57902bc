"""The search strategies for multi-manned lines, where several operators work on one unit at the same time."""
