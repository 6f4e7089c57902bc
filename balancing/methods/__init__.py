"""The solving methods. Each has `run(search, options)`, `warm(search)` and an entry in the registry."""
