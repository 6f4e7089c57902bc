"""The kernels for lines whose operators work at once: their bounds, their beam and their annealing."""
