"""Each module here holds the routes of one resource.

A route's function name is its public operation id, and its docstring appears in the OpenAPI document.
"""
