"""The Advice window."""
