"""The papers' statements as executable properties, and the strategies that feed them."""
