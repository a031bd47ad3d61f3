"""Benchmarks for maintainers, one suite a module. Only the `bench` command imports them."""
