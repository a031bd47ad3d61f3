"""Judge a stow as it stands, with no planning."""
