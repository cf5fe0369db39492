"""Fault notifications from the maintenance system, which wait for a supervisor to class or dismiss them."""
