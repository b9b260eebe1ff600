"""What the printed sheets say, as plain data. `reports.pages` lays it out and paints it."""
