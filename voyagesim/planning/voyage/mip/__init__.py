"""The voyage MIP, coarse to fine: what the whole ship carries, then which unit takes it."""
