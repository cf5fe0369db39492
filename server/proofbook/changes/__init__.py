"""Change requests: what makes the plant look better takes a second person. See docs/changes.md."""
