"""Arithmetic: Laurent polynomials, Gröbner bases that are verified and not computed, and vectors over Z_d."""
