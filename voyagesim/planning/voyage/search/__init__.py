"""The search over real stacks, which plans a voyage. docs/planner.md describes it."""
