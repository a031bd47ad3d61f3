"""What ships with the package: the river, ships, example scenarios and Chinese words."""
