"""The search for the paper's equation."""
