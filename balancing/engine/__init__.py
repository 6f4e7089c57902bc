"""The engine behind `auto`: compiled kernels, and the portfolio that runs them on threads."""
