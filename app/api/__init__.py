"""The HTTP API. It checks and queues; it never solves."""
