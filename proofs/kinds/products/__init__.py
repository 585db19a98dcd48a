"""Products, rebuilt from their factors. docs/products.md specifies them."""
