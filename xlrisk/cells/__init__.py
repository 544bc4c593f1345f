"""Blocks of cells to checked arrays, distributions and books, and results back to blocks."""
