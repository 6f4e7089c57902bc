"""This package holds the service: its settings, command line, HTTP API, storage and web page."""
