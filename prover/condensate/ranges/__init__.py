"""Every μ of a range: its segments, their steps and discs, and the thresholds."""
