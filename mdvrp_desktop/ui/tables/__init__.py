"""The input tables, edited as in a spreadsheet."""
