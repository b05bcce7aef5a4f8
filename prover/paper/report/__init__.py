"""The rows of CSV and the plots for the paper's equation, and the paper's own tables."""
