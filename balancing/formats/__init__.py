"""This package reads lines from files and writes balances to files.

The entry points are `importing` and `exporting`. They call `reading` and `writing`, which share only `cells`.
"""
