"""Sheets laid out as pages of marks, and painted. Any thread may do either, once Qt has an application."""
