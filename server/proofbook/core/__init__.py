"""Pure calculation: no web framework, no database, no clock."""
