"""The verdict on a trap or a potential, −½Δψ + Vψ + g|ψ|²ψ = μψ. Nothing is decided here."""
