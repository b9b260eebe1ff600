"""Plan export deliveries from a workbook."""
