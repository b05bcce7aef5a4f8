"""Bytes → records of exact numbers, and limits. No inequality is in this folder."""
