"""Results as rich tables and HTML."""
