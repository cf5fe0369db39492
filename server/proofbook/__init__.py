"""Proof testing of safety instrumented systems."""
