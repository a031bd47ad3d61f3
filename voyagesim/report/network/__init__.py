"""Routed weeks and networks in the terminal, and the words that their pages share."""
