"""Judge a stow, knowing nothing of who made it."""
