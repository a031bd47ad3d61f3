"""Random voyages by the thousand, to find crashes, lost boxes and violations."""
