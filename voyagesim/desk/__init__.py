"""Change or judge one plan: keep it, skip a port, pin boxes, check, replay or draft."""
