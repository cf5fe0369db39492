"""Test procedures: their file format, and the versions that a plant has approved."""
