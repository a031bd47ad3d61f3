"""Step 3 of a call's plan: choose the units in which each port's boxes stand."""
