"""Files that people write: YAML, JSON and spreadsheets, read with the place of every value."""
