"""A recalculated workbook as text for a person to read."""
