"""Judges claims over a family of codes, which may be infinite."""
