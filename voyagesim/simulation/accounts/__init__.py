"""Sum a voyage up: its KPIs, its fuel and its money."""
