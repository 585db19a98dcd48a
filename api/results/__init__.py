"""What `certify` can find. Each result is declared once, as a `Key`, and `table.py` lists them."""
