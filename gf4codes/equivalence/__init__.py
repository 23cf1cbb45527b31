"""Orbits, canonical forms, groups and witnesses. Private: import from `gf4codes`."""
