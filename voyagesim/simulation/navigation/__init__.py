"""Work out speeds, times and the river's limits on paper. Nothing here sees a draw."""
