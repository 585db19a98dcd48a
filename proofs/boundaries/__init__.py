"""Certificates for a boundary or a defect line. docs/boundaries.md has the statement and the argument."""
