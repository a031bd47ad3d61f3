"""The ship: her grid of slots, her hull and her engine."""
