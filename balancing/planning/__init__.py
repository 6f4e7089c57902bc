"""This package checks a request against its line and its method, and makes a plan of it. It loads no solver."""
