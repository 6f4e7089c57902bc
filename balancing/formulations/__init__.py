"""Integer programmes of a line, and the two solvers that take them."""
