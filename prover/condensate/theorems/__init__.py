"""The witnesses that the checker's theorems ask for."""
