"""Certificates and scans from outside: keeping them, checking their signatures, and whom to trust."""
