"""Reads the cells of a user's .xlsx file, and stores fresh values in a copy of it.

Both engines build on it. `reading` imports neither numpy nor the worksheet functions, so that a
bad file is refused at once; `formulas` and `recalculation` do.
"""
