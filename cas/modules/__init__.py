"""Submodules of free modules: Gröbner bases, kernels, quotients and normal forms."""
