"""The claims of the paper, recomputed. Private: import from `gf4codes`."""
