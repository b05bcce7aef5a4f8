"""Sine and cosine series that depend on t, and their product."""
