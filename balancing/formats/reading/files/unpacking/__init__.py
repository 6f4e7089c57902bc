"""This package is the program that unpacks a workbook in a child process.

The child loads it without the rest of the library, so its imports are relative and it imports nothing from `balancing`.
"""
