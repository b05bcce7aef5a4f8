"""The terminal and local processes. No theorem depends on this folder."""
