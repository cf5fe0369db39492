"""The pages on which the register is edited."""
