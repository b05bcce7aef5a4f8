"""Exact piecewise polynomials."""
