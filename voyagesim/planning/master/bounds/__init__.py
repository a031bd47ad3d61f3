"""What no master plan can beat, and proofs that there is none."""
