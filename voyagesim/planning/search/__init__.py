"""The compiled searches. Numba is used nowhere else."""
