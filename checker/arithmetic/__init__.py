"""Exact numbers and balls: products, precision, outward decimals. Both theories use it."""
