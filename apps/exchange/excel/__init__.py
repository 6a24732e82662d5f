"""Parses a workbook in a process of its own, which `workbooks.read_sheets` starts.

It starts for every file, so it imports nothing of the product and as little else as it can.
"""
