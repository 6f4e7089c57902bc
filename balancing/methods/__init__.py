"""The solving methods, one module or package each. `planning/registry.py` says what each of them can do.

A method has two entry points. `run(search, options)` offers balances to the search and raises its bound, until the
method is done or the search halts. `warm(search)` is given a tiny problem, and calls each of the method's kernels so
that the types for which to compile them can be recorded.
"""
