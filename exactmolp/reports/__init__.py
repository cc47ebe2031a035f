"""Answers as plain text for a person to read."""
