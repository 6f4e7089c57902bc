"""The solving methods. Each module has `run(search, options)` and `warm()`, and an entry in the registry."""
