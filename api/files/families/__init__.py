"""Files with [parameters], which `sweep` and `certify` both read."""
