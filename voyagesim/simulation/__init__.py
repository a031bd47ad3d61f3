"""The SimPy processes, random demand, the record and its replay."""
