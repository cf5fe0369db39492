"""Certificates of approved records."""
