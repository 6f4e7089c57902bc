"""This package states a line as integer and linear models, and hands them to the solvers CP-SAT and HiGHS."""
