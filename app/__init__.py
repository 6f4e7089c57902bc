"""The service's front end: settings, command line, HTTP API, storage and page."""
