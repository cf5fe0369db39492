"""Where a plant is kept: its database and its data folder."""
