"""From the register and its records to failure rates, PFD and SIL."""
