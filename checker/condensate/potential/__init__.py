"""The language of V(x), and its values on complex balls."""
