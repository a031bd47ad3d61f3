"""Results as self-contained HTML pages. docs/reference/report.md describes them."""
