"""Step 4 of a call's plan: a search that gives each box a slot."""
