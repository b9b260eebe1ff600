"""Reading a plan and changing it by hand."""
