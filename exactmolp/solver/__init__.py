"""Dragan's method: a sequence of linear programs that ends in a verified certificate."""
