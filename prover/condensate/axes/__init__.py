"""The search in a trap with two axes, V = ½(ρ² + λ²z²)."""
