"""Ceilings on input, far above real use. docs/limits.md states them."""

MAX_FILE_BYTES = 512 * 2**20
MAX_DIGITS = 500_000
MAX_EXPONENT = 10_000
MAX_NESTING = 100
MAX_DIMENSION = 2_000_000
MAX_PLAYERS = 25
