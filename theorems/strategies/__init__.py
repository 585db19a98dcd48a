"""Hypothesis strategies. They construct valid inputs, never filter for them, and shrink."""
