"""Products, rebuilt from their factors. docs/products.md and docs/certificates.md specify them."""
