"""From a balance to a table or a workbook."""
