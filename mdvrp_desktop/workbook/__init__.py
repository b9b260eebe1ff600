"""Workbooks: the table schema, reading, checking and saving."""
