"""The published formulation to the letter: the baseline that our solvers are measured by."""
