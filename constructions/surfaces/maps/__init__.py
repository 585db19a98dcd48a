"""Graphs embedded in closed surfaces, as rotation systems. Nothing here knows of Paulis."""
