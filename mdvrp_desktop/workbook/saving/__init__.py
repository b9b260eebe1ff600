"""Tables and a plan back into a workbook, keeping what else it holds."""
