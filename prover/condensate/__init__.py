"""The search for traps and potentials."""
