"""The print dialog: what to print, its preview, and the printer or a PDF."""
