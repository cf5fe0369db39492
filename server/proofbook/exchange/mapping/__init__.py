"""From a mill's own columns and words to an import's fields. docs/mapping.md is the reference."""
