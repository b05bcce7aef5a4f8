"""The terminal and local processes. No inequality is in this folder."""
