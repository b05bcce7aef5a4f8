"""What the user gives: settings, exact values, and the description of a kind of problem."""
