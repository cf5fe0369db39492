"""The audit trail, and the transaction in which every change joins it."""
