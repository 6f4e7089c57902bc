"""Readers and writers of line files."""
