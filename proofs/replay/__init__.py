"""The checker's own distance searches, which only --replay runs."""
