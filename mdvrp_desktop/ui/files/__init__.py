"""Opening, saving, importing and recovering workbooks from the window."""
