"""The cause-and-effect matrix: the safety functions in rows, and what they act on in columns."""
