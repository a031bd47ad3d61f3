"""Many voyages: stress tests, benchmarks and instance generation."""
