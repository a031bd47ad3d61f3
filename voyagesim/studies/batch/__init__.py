"""Many voyages at once, in this process, a local pool or a Dask cluster. Start at `run.py`."""
