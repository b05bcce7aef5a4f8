"""The rows of CSV and the plots for traps and potentials."""
