"""Machinery functions: guards and emergency stops, rated by performance level."""
