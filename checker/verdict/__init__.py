"""What the verdicts of every problem share. Nothing is decided here."""
