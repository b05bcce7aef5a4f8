"""The domains in doubles."""
