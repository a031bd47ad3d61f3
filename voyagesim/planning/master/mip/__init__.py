"""The published model, restated so that CP-SAT can check, improve and bound a plan."""
