"""Approximate states and eigenpairs."""
