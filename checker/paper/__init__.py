"""The paper's equation, by radii polynomials on sine coefficients."""
