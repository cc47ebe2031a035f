"""An exact rational solver and verifier for linear programs with one or many objectives."""
