"""The statements, one module for each topic. Every `Theorem` in a module here is found by itself."""
