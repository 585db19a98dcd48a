"""Certifying a code: its results, the verdict on each claim, and the report."""
