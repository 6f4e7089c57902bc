"""This package exists only so that `python -m linebalance` works. The library is the package `balancing`."""
