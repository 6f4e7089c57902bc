"""The target of `python -m linebalance`. The library is the package `balancing`."""
