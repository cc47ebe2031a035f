"""Game files: JSON, a table of coalitions, or a bare list of values."""
