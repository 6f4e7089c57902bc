"""The peers are the open solvers that `auto` is measured against: OR-Tools CP-SAT and DIDPPy.

A peer's clock starts once its model is built. The solvers' libraries are imported only when a peer runs, so that
suites without `--peers` neither need them nor count their memory.
"""
