"""From the user's own numerical solution to the state that the search starts from."""
