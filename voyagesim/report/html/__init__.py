"""Results as self-contained HTML pages. docs/report.md describes them."""
