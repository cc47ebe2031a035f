"""Worked solutions: one document built from a real run, and a renderer for each medium."""
