"""Users and tablets: who they are, and what they may do."""
