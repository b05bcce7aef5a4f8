"""The inequalities of docs/mathematics.md, and the order in which they are applied."""
