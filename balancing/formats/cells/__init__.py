"""How tables spell things: headers, times and lists of tasks. Reading and writing share it."""
