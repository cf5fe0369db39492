"""Pages that bring several subjects together."""
