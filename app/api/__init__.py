"""The HTTP API checks requests, queues them as jobs and serves the results. It never solves a line itself."""
