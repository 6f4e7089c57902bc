"""What can be proved without search: precedence, each task's stations, and the moves that are forced."""
