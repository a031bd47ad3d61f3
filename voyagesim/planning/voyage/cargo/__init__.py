"""Step 2 of a call's plan: choose the boxes that the whole ship carries."""
