"""Arithmetic: integers, Laurent polynomials over Z_d, and matrices of them."""
