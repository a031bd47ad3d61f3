"""The voyage MIP: this and all later legs, stack by stack, with the cargo on board fixed."""
