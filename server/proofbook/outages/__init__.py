"""Outages and their work lists."""
