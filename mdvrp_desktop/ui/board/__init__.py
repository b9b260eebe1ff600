"""The week board: a row for each truck across the days."""
