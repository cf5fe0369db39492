"""Backups: a whole plant in one file, which restores onto either kind of database."""
