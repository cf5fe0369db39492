"""YAML and JSON files that people write, read with the line of every value."""
