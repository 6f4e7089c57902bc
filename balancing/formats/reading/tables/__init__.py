"""Reading a task table, so that every cell is accounted for and every doubt becomes a question.

`finding` picks the table. `roles`, `recipes` and `rows` say what each column and row is. `building` makes the line from
that alone.
"""
