"""The plugin contract, the registry and the checks. Private: import from `gf4codes`."""
