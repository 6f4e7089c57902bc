"""Running a request to a checked result."""
