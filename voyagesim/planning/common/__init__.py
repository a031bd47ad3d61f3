"""What the voyage planner and the master plan both use."""
