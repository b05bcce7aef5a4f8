"""The domains, with their H₀, integrals and modes."""
