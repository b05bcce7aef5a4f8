"""The inequalities of docs/condensate-mathematics.md, and the order in which they are applied."""
