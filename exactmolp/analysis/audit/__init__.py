"""Judges somebody else's answer. docs/check.md states the rules."""
