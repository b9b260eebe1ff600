"""The set-partitioning model: its columns and rows, and CBC."""
