"""What makes codes: named models, condensation, boundaries and defects, products and surfaces."""
