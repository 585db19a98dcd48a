"""Finite abelian groups: subgroups, automorphisms and quadratic forms."""
