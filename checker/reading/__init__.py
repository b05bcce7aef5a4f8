"""Bytes → size-checked records. No inequality is here."""
