"""Driving distances and lines on the bundled network of main roads. docs/roads.md describes the method."""
