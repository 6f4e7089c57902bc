"""The open solvers that `auto` is measured against."""
