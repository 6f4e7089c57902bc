"""This package turns the bytes of a workbook, of delimited text or of foreign JSON into sheets of cells."""
