"""The files on disk: reading, importing and saving."""
