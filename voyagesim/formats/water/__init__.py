"""Read gauge files and bulletins of depths."""
