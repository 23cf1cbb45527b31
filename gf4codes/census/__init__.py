"""Runs over whole families of objects. Private: import from `gf4codes`."""
