"""Certificates for a boundary or a defect line. docs/certificates.md has the argument."""
