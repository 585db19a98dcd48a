"""The proof of each result."""
