"""Summaries and printed pages, made from an evaluation."""
