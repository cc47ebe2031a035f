"""Files in and out: problems, games, solutions and certificates. Nothing here solves."""
