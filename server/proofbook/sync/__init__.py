"""What the server and the field app say to each other. docs/sync.md is the contract."""
