"""Surface codes, rebuilt from their flags and their vertices' lists, and their relatives."""
