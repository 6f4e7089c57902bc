"""Which kernel runs next, on which question, and for how long."""
