"""State and forecast in, plan out."""
