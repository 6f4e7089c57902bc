"""This package writes a balance as a CSV table or as a workbook."""
