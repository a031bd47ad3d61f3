"""The product's words in other languages, for the voyage page and the workbook."""
