"""What runs in a workbook's own process. It is loaded apart from the library, so its imports are relative."""
