"""What the formulas of a workbook say, and which cells they read."""
