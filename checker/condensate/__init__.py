"""Traps and potentials, by discs around the eigenvalues of a few modes."""
