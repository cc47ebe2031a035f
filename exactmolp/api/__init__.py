"""The public functions and classes, which `exactmolp` re-exports."""
