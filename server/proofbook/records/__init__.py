"""Signed records: taking them in, reviewing them, and what follows from them."""
