"""Many voyages: stress tests, designs, and the workers that they share."""
