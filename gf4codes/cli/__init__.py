"""The command line: each module parses, calls and prints. Private."""
