"""This package schedules the multi-manned stations of an assignment that comes without a complete schedule."""
