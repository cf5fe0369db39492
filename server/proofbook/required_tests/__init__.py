"""Tests that are due at once, whatever the plans say: after a partner's failure, a replacement or a change."""
