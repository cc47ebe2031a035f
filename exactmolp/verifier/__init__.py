"""Checks certificates and never searches. Imports only the model and the standard library.

proofs/soundness.md proves that the conditions checked here imply the certificate's claim.
"""
